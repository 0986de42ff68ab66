package dev.lanewise.check;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;

/**
 * What tells one fault from another. Occurrences with the same cause are one finding. Places are told apart by their
 * lines, and by their instructions where the module has no lines.
 *
 * @param variable the one that is raced on or undefined; otherwise empty
 * @param other for a race, the place of the earlier access; otherwise the same as {@code place}
 */
public record Cause(Kind kind, Severity severity, String variable, Origin place, Origin other) {
    public static Cause error(Kind kind, Origin place) {
        return of(kind, Severity.ERROR, place);
    }

    public static Cause of(Kind kind, Severity severity, Origin place) {
        return new Cause(kind, severity, "", place, place);
    }

    /** Returns what is equal for two places that a reader would take for the same. */
    public static Origin key(Origin origin) {
        return origin.location().line() == 0 ? origin : new Origin(origin.location(), -1);
    }

    Cause key() {
        return new Cause(kind, severity, variable, key(place), key(other));
    }

    /** Returns whether this is no fault in itself, and only of interest where a result is wrong. */
    boolean isClue() {
        return kind == Kind.HELPER_INVOCATION && severity == Severity.NOTE;
    }
}
