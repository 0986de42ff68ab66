package dev.lanewise.device;

/** The order in which a workgroup's invocations are packed into subgroups. */
public enum Layout {
    /** X varies fastest, as in {@code LocalInvocationIndex}. */
    LINEAR,
    /** Y varies fastest. */
    COLUMN,
    /** Blocks of 2 x 2. */
    QUAD,
    /** Each subgroup is a near-square tile: 8 x 4 for 32 lanes. */
    TILED,
    /** A permutation chosen by the device's seed. */
    SHUFFLED
}
