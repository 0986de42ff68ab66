package dev.lanewise.check;

import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;

/**
 * What tells one fault from another. Occurrences with the same cause are one finding.
 *
 * @param variable the one that is raced on or undefined; otherwise empty
 * @param other for a race, the place of the earlier access; otherwise the same as {@code place}
 */
record Cause(Kind kind, Severity severity, String variable, Location place, Location other) {
    static Cause error(Kind kind, Location place) {
        return new Cause(kind, Severity.ERROR, "", place, place);
    }

    /** Returns whether this is no fault in itself, and only of interest where a result is wrong. */
    boolean isClue() {
        return kind == Kind.HELPER_INVOCATION && severity == Severity.NOTE;
    }
}
