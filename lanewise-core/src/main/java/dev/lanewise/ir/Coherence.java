package dev.lanewise.ir;

/**
 * How a plain access takes part in the memory model, from decorations or from memory operands.
 *
 * @param scope the SPIR-V scope to which a write is made available, or from which a read is made visible; or {@link #NO_SCOPE}
 * @param nonPrivate whether barriers and atomics order it between invocations; always so outside the Vulkan memory model
 */
public record Coherence(int scope, boolean nonPrivate, boolean isVolatile) {
    public static final int NO_SCOPE = -1;
    public static final Coherence PLAIN = new Coherence(NO_SCOPE, true, false);
}
