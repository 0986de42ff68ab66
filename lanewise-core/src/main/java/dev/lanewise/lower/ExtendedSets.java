package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.lower.glsl.Glsl;
import dev.lanewise.lower.glsl.GlslFunctions;
import dev.lanewise.spirv.SpirvInstruction;

/** Hands {@code OpExtInst} to its instruction set. */
final class ExtendedSets {
    private static final int DEBUG_PRINTF = 1;

    private ExtendedSets() {}

    static boolean lower(Context context, SpirvInstruction in) {
        if (in.opcode() != SpvOpExtInst && in.opcode() != SpvOpExtInstWithForwardRefsKHR) {
            return false;
        }
        String set = context.module().instructionSet(in.operand(0));
        Glsl glsl = Glsl.of(context, in);
        if (glsl != null) {
            GlslFunctions.lower(context, in, glsl);
        } else if (set.equals(Printf.SET) && in.operand(1) == DEBUG_PRINTF) {
            Printf.lower(context, in);
        } else if (!set.startsWith("NonSemantic.") && !set.equals("OpenCL.DebugInfo.100") && !set.equals("DebugInfo")) {
            throw context.unsupported("instruction " + in.operand(1) + " of the extended set `" + set + "`");
        }
        return true;
    }
}
