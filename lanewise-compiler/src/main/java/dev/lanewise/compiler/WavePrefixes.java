package dev.lanewise.compiler;

import static org.lwjgl.util.spvc.Spv.SpvGroupOperationExclusiveScan;
import static org.lwjgl.util.spvc.Spv.SpvGroupOperationInclusiveScan;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupNonUniformFMul;
import static org.lwjgl.util.spvc.Spv.SpvOpGroupNonUniformIAdd;

/** Mends glslang's {@code WavePrefixSum} and {@code WavePrefixProduct}, which count in the lane's own value. */
final class WavePrefixes {
    private static final int HEADER_WORDS = 5;
    private static final int GROUP_OPERATION = 4;

    private WavePrefixes() {}

    /** Changes a module that was compiled from HLSL. That has no inclusive scan, so every one is such a mistake. */
    static void exclude(int[] words) {
        for (int at = HEADER_WORDS; at + GROUP_OPERATION < words.length; at += Math.max(1, words[at] >>> 16)) {
            int opcode = words[at] & 0xFFFF;
            if (opcode >= SpvOpGroupNonUniformIAdd
                    && opcode <= SpvOpGroupNonUniformFMul
                    && words[at + GROUP_OPERATION] == SpvGroupOperationInclusiveScan) {
                words[at + GROUP_OPERATION] = SpvGroupOperationExclusiveScan;
            }
        }
    }
}
