package dev.lanewise.check.arithmetic;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.undefined.UndefinedResult;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.lower.ScalarText;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.List;
import java.util.stream.IntStream;

/** Puts an undefined result into words, with the values of its operands. */
record UndefinedOperation(UndefinedIf operation) implements UndefinedResult {
    private record Wording(String why, String help) {}

    @Override
    public Kind kind() {
        return Kind.UNDEFINED_ARITHMETIC;
    }

    /** GPUs all give the mirrored curve for reversed edges, and many shaders count on it. */
    @Override
    public Severity severity() {
        return operation.reason() == UndefinedIf.Reason.REVERSED_EDGES ? Severity.NOTE : Severity.ERROR;
    }

    @Override
    public Fault explain(CheckedBatch checked, Origin origin, long[] shown) {
        Wording wording = wording();
        String message = "`" + spelt(shown) + "` is undefined: " + wording.why();
        return new Fault(
                Finding.of(kind(), severity(), origin.location(), message).withHelp(wording.help()), List.of());
    }

    private String spelt(long[] shown) {
        List<String> values = IntStream.range(0, shown.length)
                .mapToObj(n -> ScalarText.format(operation.shown().get(n), shown[n]))
                .toList();
        String name = operation.name();
        if (values.isEmpty()) {
            return name;
        }
        return Character.isLetter(name.charAt(0))
                ? name + "(" + String.join(", ", values) + ")"
                : String.join(" " + name + " ", values);
    }

    private Wording wording() {
        int bits =
                operation.shown().isEmpty() ? 0 : operation.shown().getFirst().bits();
        return switch (operation.reason()) {
            case ZERO_DIVISOR ->
                new Wording("the divisor is zero", "test the divisor first, or keep it above zero with max()");
            case QUOTIENT_OVERFLOW ->
                new Wording("the quotient does not fit in " + bits + " bits", "treat a divisor of -1 apart");
            case NEGATIVE_REMAINDER ->
                new Wording(
                        "Vulkan defines `%` only where neither operand is negative",
                        "add a multiple of the divisor first, mask with & for a power of two, or require maintenance8");
            case WIDE_SHIFT ->
                new Wording(
                        "a " + bits + "-bit value can be shifted by 0 to " + (bits - 1),
                        "mask the count, or treat a count of " + bits + " apart; a rotation by 0 needs that too");
            case WRAP ->
                new Wording(
                        "it overflows, and is decorated as never doing so",
                        "remove NoSignedWrap or NoUnsignedWrap, or use a wider type");
            case CONVERSION_RANGE ->
                new Wording(
                        "the value is outside the range of the type",
                        "clamp the float first; to wrap a negative number, convert it to int and then to uint");
            case BIT_FIELD_RANGE ->
                new Wording(
                        "the field does not lie within " + bits + " bits",
                        "keep offset + bits within the width, and neither negative");
            case EMPTY_BALLOT ->
                new Wording("no bit of the ballot is set", "test subgroupAny, or the ballot's bit count, first");
            case NOT_A_PARTITION ->
                new Wording(
                        "the ballot does not hold just the active lanes that give the same one",
                        "take the ballot from subgroupPartitionNV, in the same control flow");
            case BALLOT_INDEX ->
                new Wording("the index is past the subgroup's last lane", "keep the index below gl_SubgroupSize");
            case NEGATIVE ->
                new Wording("the operand is negative", "rounding can take a difference below zero: use max(x, 0.0)");
            case NOT_POSITIVE ->
                new Wording("the operand is not above zero", "keep it above zero, as with max(x, 1e-30)");
            case POWER_DOMAIN ->
                new Wording(
                        "the base must be above zero, or zero with a positive exponent",
                        "multiply for a small whole power; otherwise use abs(x) or max(x, 1e-30)");
            case OUTSIDE_UNIT_RANGE ->
                new Wording(
                        "the operand is outside [-1, 1]",
                        "rounding can take a dot product past 1: use clamp(x, -1.0, 1.0)");
            case BELOW_ONE -> new Wording("the operand is below 1", "use max(x, 1.0)");
            case NOT_INSIDE_UNIT_RANGE ->
                new Wording("the operand is not strictly between -1 and 1", "clamp it to just inside that range");
            case BOTH_ZERO -> new Wording("both operands are zero", "treat the origin apart");
            case ZERO_VECTOR ->
                new Wording(
                        "the vector has no length",
                        "test dot(v, v) first, and choose a direction or zero for that case");
            case SINGULAR_MATRIX -> new Wording("the matrix is singular", "test its determinant first");
            case REVERSED_BOUNDS ->
                new Wording(
                        "the lower bound is above the upper",
                        "the order is clamp(x, least, most); use min and max where the range may be empty");
            case REVERSED_EDGES ->
                new Wording(
                        "the first edge is not below the second",
                        "write 1.0 - smoothstep(low, high, x) for a falling curve");
            case NAN_OPERAND ->
                new Wording(
                        "with a NaN, either operand may be the result",
                        "avoid the NaN where it arises, or test isnan first");
            case NOT_FINITE -> new Wording("the operand is not finite", "test isinf and isnan first");
            case EXPONENT_RANGE -> new Wording("the exponent or the product is too large", "clamp the exponent");
            case FAST_MATH ->
                new Wording(
                        "it gives this value, and is decorated as never doing so",
                        "remove NotNaN and NotInf from its FPFastMathMode");
        };
    }
}
