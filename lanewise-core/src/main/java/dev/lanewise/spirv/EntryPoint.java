package dev.lanewise.spirv;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An {@code OpEntryPoint} with its execution modes.
 *
 * @param model SPIR-V's number for the execution model
 * @param interfaceIds the global variables that it lists
 */
public record EntryPoint(
        String name, int model, int functionId, List<Integer> interfaceIds, List<Mode> modes, SpirvInstruction source) {
    /** An {@code OpExecutionMode}, or an {@code OpExecutionModeId}, whose operands are ids. */
    public record Mode(SpirvInstruction source) {
        public int kind() {
            return source.operand(1);
        }

        public int operand(int n) {
            return source.operand(2 + n);
        }
    }

    /** Returns the first mode of a kind, or null. */
    public @Nullable Mode mode(int kind) {
        for (Mode mode : modes) {
            if (mode.kind() == kind) {
                return mode;
            }
        }
        return null;
    }

    public boolean hasMode(int kind) {
        return mode(kind) != null;
    }
}
