package dev.lanewise.device;

/** When the lanes of a subgroup that have taken different branches run together again. */
public enum Reconvergence {
    /** As soon as their paths meet, as {@code MaximallyReconvergesKHR} promises. */
    MAXIMAL,
    /** Only where the shader's execution modes promise it. */
    WEAKEST
}
