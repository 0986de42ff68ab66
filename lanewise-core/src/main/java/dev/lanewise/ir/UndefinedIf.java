package dev.lanewise.ir;

import java.util.List;

/**
 * Gives operand 0, the result of an instruction that the specification leaves undefined where operand 1 is true. The other
 * operands are the instruction's own, for a report. Like a note it is only for observers, and is dropped before a run.
 *
 * @param name of the operation, as its author knows it
 * @param shown the types of the operands after the second
 */
public record UndefinedIf(Reason reason, String name, List<Shape.Scalar> shown) implements Operation.External {
    /** What is wrong with the operands. */
    public enum Reason {
        ZERO_DIVISOR,
        QUOTIENT_OVERFLOW,
        NEGATIVE_REMAINDER,
        WIDE_SHIFT,
        WRAP,
        CONVERSION_RANGE,
        BIT_FIELD_RANGE,
        EMPTY_BALLOT,
        BALLOT_INDEX,
        NOT_A_PARTITION,
        NEGATIVE,
        NOT_POSITIVE,
        POWER_DOMAIN,
        OUTSIDE_UNIT_RANGE,
        BELOW_ONE,
        NOT_INSIDE_UNIT_RANGE,
        BOTH_ZERO,
        ZERO_VECTOR,
        SINGULAR_MATRIX,
        REVERSED_BOUNDS,
        REVERSED_EDGES,
        NAN_OPERAND,
        NOT_FINITE,
        EXPONENT_RANGE,
        FAST_MATH
    }

    @Override
    public Effect effect() {
        return Effect.PURE;
    }
}
