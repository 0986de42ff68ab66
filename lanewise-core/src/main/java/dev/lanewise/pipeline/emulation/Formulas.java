package dev.lanewise.pipeline.emulation;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The formulas from which Vulkan's built-in functions inherit their precision. They overflow, and cancel, where the
 * functions themselves do not.
 *
 * @param half whether each step has 16 bits
 */
record Formulas(Builder out, boolean half) {
    private static final Constant ONE = Constant.f32(1);
    private static final Constant ONE_HALF = Constant.f32(0.5f);

    /** Returns a function's value by its formula, or null if it has none that matters. */
    @Nullable
    Value of(Op function, List<Value> operands) {
        Value x = operands.getFirst();
        return switch (function) {
            case FSINH -> hyperbolic(Op.FSUB, x);
            case FCOSH -> hyperbolic(Op.FADD, x);
            case FTANH -> step(Op.FDIV, hyperbolic(Op.FSUB, x), hyperbolic(Op.FADD, x));
            case FASINH -> area(Op.FADD, x);
            case FACOSH -> area(Op.FSUB, x);
            case FATANH ->
                step(Op.FMUL, step(Op.FLOG, step(Op.FDIV, step(Op.FADD, ONE, x), step(Op.FSUB, ONE, x))), ONE_HALF);
            case FPOW -> step(Op.FEXP2, step(Op.FMUL, operands.get(1), step(Op.FLOG2, x)));
            // The sum of squares under a length.
            case FSQRT -> half ? out.op(Op.FSQRT, out.op(Op.FROUND_HALF, x)) : null;
            default -> null;
        };
    }

    private Value hyperbolic(Op combine, Value x) {
        return step(Op.FMUL, step(combine, step(Op.FEXP, x), step(Op.FEXP, out.op(Op.FNEG, x))), ONE_HALF);
    }

    private Value area(Op combine, Value x) {
        return step(Op.FLOG, step(Op.FADD, x, step(Op.FSQRT, step(combine, step(Op.FMUL, x, x), ONE))));
    }

    private Value step(Op op, Value... operands) {
        Value result = out.op(op, operands);
        return half ? out.op(Op.FROUND_HALF, result) : result;
    }
}
