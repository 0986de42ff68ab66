package dev.lanewise.device;

/** Whether helper invocations take part in subgroup operations other than quad operations. */
public enum Helpers {
    /** They count as active lanes. */
    ACTIVE,
    /** They count as inactive lanes. */
    INACTIVE,
    /** They are not launched, unless the shader needs them for derivatives or quad operations. */
    ABSENT
}
