package dev.lanewise.sweep.grid;

import dev.lanewise.device.Device;
import dev.lanewise.device.Layout;
import java.util.Locale;

/** One way in which devices differ. Where two explain a failure equally well, the earlier is blamed. */
public enum Axis {
    HELPERS,
    DISCARD,
    SUBGROUP_SIZE,
    LAYOUT,
    FILL,
    PACKING,
    ARRANGEMENT,
    RECONVERGENCE,
    ORDER,
    PRECISION;

    /** Returns the command-line option that gives this axis the value that it has on a device. */
    public String flag(Device device) {
        Object value = switch (this) {
            case HELPERS -> device.helpers();
            case DISCARD -> device.discard();
            case SUBGROUP_SIZE -> device.subgroupSize();
            case LAYOUT -> device.layout() + (device.layout() == Layout.SHUFFLED ? " --seed " + device.seed() : "");
            case FILL -> device.fill();
            case PACKING -> device.packing();
            case ARRANGEMENT -> device.arrangement();
            case RECONVERGENCE -> device.reconvergence();
            case PRECISION -> device.precision();
            case ORDER -> device.order();
        };
        return ("--" + name().replace('_', '-') + " " + value).toLowerCase(Locale.ROOT);
    }
}
