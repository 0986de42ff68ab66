package dev.lanewise.device;

/** The order in which workgroups start, and in which the subgroups of one take their turns. */
public enum Order {
    /** Lowest id first. */
    FORWARD,
    /** Highest id first. */
    REVERSE
}
