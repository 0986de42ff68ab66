package dev.lanewise.engine;

import dev.lanewise.ir.Dim3;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/** The workgroups of a dispatch: {@code count} of them along each axis, with ids from {@code base}. */
public record Grid(Dim3 count, Dim3 base) {
    /** The most workgroups in one dispatch. */
    public static final long MAX_WORKGROUPS = 1L << 40;

    public static Grid of(Dim3 count) {
        return new Grid(count, Dim3.ZERO);
    }

    /** Refuses a grid past the limits. Counts and bases are unsigned. */
    public void check(Location location) {
        for (int axis = 0; axis < 3; axis++) {
            if (Integer.toUnsignedLong(count.get(axis)) + Integer.toUnsignedLong(base.get(axis)) > Integer.MAX_VALUE) {
                throw LanewiseException.input(
                        location, "workgroup ids pass the limit of " + Integer.MAX_VALUE + " on an axis");
            }
        }
        if ((double) count.x() * count.y() * count.z() > (double) MAX_WORKGROUPS) {
            throw LanewiseException.input(
                    location, "the dispatch passes the limit of " + MAX_WORKGROUPS + " workgroups");
        }
    }
}
