package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.spirv.SpirvInstruction;

/** The derivative instructions. Those that leave the choice open are coarse, as on most GPUs. */
public final class Derivatives {
    private Derivatives() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        if (in.opcode() < SpvOpDPdx || in.opcode() > SpvOpFwidthCoarse) {
            return false;
        }
        if (context.entryPoint().model() != SpvExecutionModelFragment
                && context.variables().workgroup().derivatives() == Workgroup.Derivatives.NONE) {
            throw context.invalid("needs a fragment shader, or a workgroup with derivative groups");
        }
        // The opcodes run through x, y and width; first plain, then fine, then coarse.
        int axis = (in.opcode() - SpvOpDPdx) % 3;
        int kind = (in.opcode() - SpvOpDPdx) / 3;
        String name = (axis == 0 ? "dFdx" : axis == 1 ? "dFdy" : "fwidth")
                .concat(kind == 0 ? "" : kind == 1 ? "Fine" : "Coarse");
        Floats floats = Floats.of(context, context.resultType(in));
        Value[] results = context.values(in.operand(0)).clone();
        for (int n = 0; n < results.length; n++) {
            Value value = floats.open(results[n]);
            if (value.type() != Type.F32) {
                throw context.invalid("needs floats of at most 32 bits");
            }
            Value result = context.builder().value(new Derivative(name, axis == 1, kind == 1), Type.F32, value);
            if (axis == 2) {
                Value down = context.builder().value(new Derivative(name, true, kind == 1), Type.F32, value);
                result = context.op(Op.FADD, context.op(Op.FABS, result), context.op(Op.FABS, down));
            }
            results[n] = floats.close(result);
        }
        context.define(in, results);
        return true;
    }
}
