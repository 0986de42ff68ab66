package dev.lanewise.lower;

import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import org.jspecify.annotations.Nullable;

/**
 * What a shader with cooperative matrices is lowered for. Nothing else in lowering depends on the device.
 *
 * @param observed whether a matrix is loaded and stored by a plain access for each element, as observers need
 */
public record MatrixTarget(int subgroupSize, Arrangement arrangement, boolean observed) {
    /** What {@link Lowering#lower} gives, for whoever reads a program rather than runs it. */
    public static final MatrixTarget DEFAULT = of(Device.DEFAULT, true);

    public static MatrixTarget of(Device device, boolean observed) {
        return new MatrixTarget(device.subgroupSize(), device.arrangement(), observed);
    }

    // Written out, as the generated methods take milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof MatrixTarget that
                && subgroupSize == that.subgroupSize
                && arrangement == that.arrangement
                && observed == that.observed;
    }

    @Override
    public int hashCode() {
        return subgroupSize << 8 | arrangement.ordinal() << 1 | (observed ? 1 : 0);
    }
}
