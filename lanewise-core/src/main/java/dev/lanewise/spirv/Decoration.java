package dev.lanewise.spirv;

/**
 * A decoration on an id or on one of its members, whether given directly or through a group.
 *
 * @param member the member's index, or {@link #WHOLE}
 * @param source the {@code OpDecorate} or its like
 * @param first the operand of {@code source} at which the decoration's own operands start
 */
public record Decoration(int kind, int member, SpirvInstruction source, int first) {
    public static final int WHOLE = -1;

    /** Returns the first operand, such as the number of a built-in or a binding. */
    public int value() {
        return source.operand(first);
    }
}
