package dev.lanewise.raster;

/** {@code VkLogicOp}. */
public enum LogicOp {
    CLEAR,
    AND,
    AND_REVERSE,
    COPY,
    AND_INVERTED,
    NO_OP,
    XOR,
    OR,
    NOR,
    EQUIVALENT,
    INVERT,
    OR_REVERSE,
    COPY_INVERTED,
    OR_INVERTED,
    NAND,
    SET;

    /** Combines the bits. An operation's number is its truth table. */
    int apply(int source, int stored) {
        int table = ordinal();
        return ((table & 1) == 0 ? 0 : source & stored)
                | ((table & 2) == 0 ? 0 : source & ~stored)
                | ((table & 4) == 0 ? 0 : ~source & stored)
                | ((table & 8) == 0 ? 0 : ~source & ~stored);
    }
}
