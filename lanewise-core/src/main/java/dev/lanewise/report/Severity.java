package dev.lanewise.report;

/** Whether a {@link Finding} fails a run. */
public enum Severity {
    /** Fails the run. */
    ERROR,
    /** Worth a look, but the run passes. */
    WARNING,
    /** Information only. */
    NOTE
}
