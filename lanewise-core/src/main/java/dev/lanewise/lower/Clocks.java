package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Clock;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;

/** Shader clocks. The subgroup's and the device's are the same one. */
final class Clocks {
    private Clocks() {}

    static boolean lower(Context context, SpirvInstruction in) {
        if (in.opcode() != SpvOpReadClockKHR) {
            return false;
        }
        Value now = context.builder().value(new Clock(), Type.I64);
        context.define(in, Conversions.regroup(new Ints(context, 64), Ints.of(context, context.resultType(in)), now));
        return true;
    }
}
