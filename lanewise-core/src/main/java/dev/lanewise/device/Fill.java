package dev.lanewise.device;

/** How many of a subgroup's lanes hold an invocation, where full subgroups are not guaranteed. */
public enum Fill {
    /** Every lane, until the workgroup runs out. */
    FULL,
    /** The lower half. */
    HALF,
    /** The upper half, so that lane 0 is empty. */
    UPPER
}
