package dev.lanewise.compiler;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;

/** The passes of spirv-opt that change what a shader does, which a script may therefore rely on. */
public final class Optimizer {
    private Optimizer() {}

    /** Returns whether the pass of a flag such as {@code --merge-return} can change a shader's results. */
    public static boolean changesResults(String flag) {
        return flag.equals("--graphics-robust-access")
                || flag.equals("--freeze-spec-const")
                || flag.startsWith("--set-spec-const-default-value=");
    }

    /** Returns a valid module after some passes. Instructions without a line of their own get {@code where}. */
    public static SpirvModule run(SpirvModule module, List<String> flags, Location where) {
        try {
            int[] words = NativeJob.run(where, calls -> run(calls, module.words(), flags, where));
            return Words.read(words, module.file()).relocated((_, known) -> known.line() > 0 ? known : where);
        } catch (Native.Unavailable e) {
            throw LanewiseException.input(where, e.reason());
        }
    }

    private static int[] run(Native c, int[] words, List<String> flags, Location where) {
        long binaryOut = c.struct(0);
        long optimizer = c.call("spvOptimizerCreate", TargetEnv.VULKAN_1_4.toolsEnv());
        long options = c.call("spvOptimizerOptionsCreate");
        try {
            for (String flag : flags) {
                if ((byte) c.call("spvOptimizerRegisterPassFromFlag", optimizer, c.copy(flag)) == 0) {
                    throw LanewiseException.input(where, "spirv-opt does not take " + flag);
                }
            }
            if ((int) c.call("spvOptimizerRun", optimizer, c.copy(words), words.length, binaryOut, options) != 0) {
                throw LanewiseException.input(where, "spirv-opt cannot apply " + flags + " to this shader");
            }
            long[] binary = Native.fields(Native.fields(binaryOut, 1)[0], 2);
            return Native.words(binary[0], binary[1]);
        } finally {
            c.call("spvBinaryDestroy", Native.fields(binaryOut, 1)[0]);
            c.call("spvOptimizerOptionsDestroy", options);
            c.call("spvOptimizerDestroy", optimizer);
        }
    }
}
