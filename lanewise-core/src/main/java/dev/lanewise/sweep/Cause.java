package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Packing;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.suspects.Contrast;

/**
 * An axis that parts passing devices from failing ones.
 *
 * @param failing a device that fails
 * @param passing one that differs from it in this axis alone, and passes; where none does, one that fails otherwise
 * @param partial whether the failing sizes are just those at which a workgroup leaves lanes empty
 */
record Cause(Axis axis, Device failing, Device passing, DeviceOutcome evidence, boolean partial) {
    Contrast contrast() {
        return new Contrast(axis, nature(), failing, passing, evidence.has(Kind.DATA_RACE));
    }

    /** Returns the axis whose usual mistakes apply, which is not always the one that was changed. */
    Axis nature() {
        if (axis == Axis.FILL && failing.fill() == Fill.FULL) {
            return Axis.SUBGROUP_SIZE;
        }
        return partial || (axis == Axis.PACKING && failing.packing() == Packing.SPARSE) ? Axis.FILL : axis;
    }
}
