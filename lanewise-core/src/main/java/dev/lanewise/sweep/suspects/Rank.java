package dev.lanewise.sweep.suspects;

/** How telling a suspect is, the most telling first. */
public enum Rank {
    /** The failure ends when this line is mended. */
    CONFIRMED,
    /** It cannot work on the failing device, as a ballot cut to 32 of 64 lanes cannot. */
    IMPOSSIBLE,
    /** It has the form of a well-known assumption, such as {@code index / 32}. */
    ASSUMPTION,
    /** It is a likely cause of this sort of failure. */
    LIKELY,
    /** The axis changes what it does. */
    DIRECT,
    /** It has the form of an assumption, but so has much sound code. */
    RESEMBLANCE,
    /** The axis changes it in ways that sound shaders allow for. */
    INDIRECT,
    /** There is evidence that it is not the cause. */
    UNLIKELY
}
