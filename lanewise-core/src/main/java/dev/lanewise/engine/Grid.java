package dev.lanewise.engine;

import dev.lanewise.ir.Dim3;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/**
 * The workgroups of a dispatch: {@code count} of them along each axis, with ids from {@code base}.
 *
 * @param naming null, unless the grid is a row that stands for other workgroups, whose built-ins its driver supplies
 */
public record Grid(Dim3 count, Dim3 base, @Nullable Naming naming) {
    /** The most workgroups in one dispatch. */
    public static final long MAX_WORKGROUPS = 1L << 40;

    /** Says who the workgroups of a row are to the user, by their places in it. */
    public interface Naming {
        Dim3 workgroupId(int place);

        /** Returns words for a message, such as "workgroup (1,0,0)". */
        String describe(int place);
    }

    public Grid(Dim3 count, Dim3 base) {
        this(count, base, null);
    }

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
