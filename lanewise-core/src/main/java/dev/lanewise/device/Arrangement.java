package dev.lanewise.device;

/** Which invocation of a subgroup holds which elements of a cooperative matrix, and how many. */
public enum Arrangement {
    /** Elements are dealt to the lanes row by row. */
    ROWS,
    /** Elements are dealt to the lanes column by column. */
    COLUMNS,
    /** Pairs of neighbours are dealt to the lanes, in blocks of 8 x 8. */
    BLOCKS,
    /** A lane holds a whole row of an A or column of a B, so several lanes hold each. Accumulators go by rows. */
    REPLICATED
}
