package dev.lanewise.check.race;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/**
 * One access in a program, as the race check needs it.
 *
 * @param width in bytes; 0 for a texel
 * @param reach of an atomic's scope, or of a plain access's coherence
 * @param semantics an atomic's
 * @param returns whether the invocation uses a value from it, and so knows that it is done
 * @param signals whether releases and acquires through it are followed
 * @param loop the loop that may wait for its value to change, if any
 */
record AccessSite(
        Origin origin,
        int width,
        boolean writes,
        boolean atomic,
        AtomicOp op,
        int reach,
        boolean nonPrivate,
        int semantics,
        boolean returns,
        boolean signals,
        @Nullable Origin loop) {

    /** Returns whether two accesses this far apart need something to order them. */
    boolean conflicts(AccessSite other, int distance) {
        return (writes || other.writes) && !(atomic && other.atomic && Math.min(reach, other.reach) >= distance);
    }

    Location location() {
        return origin.location();
    }

    String verb() {
        return writes ? (atomic ? "atomically updates" : "writes") : (atomic ? "atomically reads" : "reads");
    }

    String participle() {
        return writes ? (atomic ? "atomically updated" : "written") : (atomic ? "atomically read" : "read");
    }
}
