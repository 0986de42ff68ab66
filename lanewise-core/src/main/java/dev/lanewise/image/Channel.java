package dev.lanewise.image;

/** What a component of a format holds. */
public enum Channel {
    R,
    G,
    B,
    A,
    DEPTH,
    STENCIL;

    /** Returns the place in the four values that a shader sees. Depth and stencil are read as red. */
    public int slot() {
        return this == DEPTH || this == STENCIL ? 0 : ordinal();
    }
}
