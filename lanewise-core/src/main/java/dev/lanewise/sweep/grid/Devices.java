package dev.lanewise.sweep.grid;

import dev.lanewise.device.Arrangement;
import dev.lanewise.device.Device;
import dev.lanewise.device.Discard;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Helpers;
import dev.lanewise.device.Layout;
import dev.lanewise.device.Order;
import dev.lanewise.device.Packing;
import dev.lanewise.device.Precision;
import dev.lanewise.device.Reconvergence;
import dev.lanewise.sweep.grid.DeviceGrid.Row;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The devices that a sweep chooses from, before any shader is known. */
public final class Devices {
    /** Shipping devices have at least a quad of invocations in a subgroup. */
    public static final int QUAD = 4;

    private Devices() {}

    /**
     * Returns the devices that a compute shader without cooperative matrices can tell apart, size by size.
     *
     * @param sizes none for the usual ones
     */
    public static List<Device> forCompute(List<Integer> sizes, boolean pedantic) {
        Set<Axis> leftOut = EnumSet.of(Axis.HELPERS, Axis.DISCARD, Axis.PACKING, Axis.ARRANGEMENT);
        List<Device> devices = new ArrayList<>();
        for (int size : sizes.isEmpty() ? sizes(pedantic) : sizes) {
            for (Row row : rows(Device.DEFAULT, leftOut, pedantic)) {
                if (exists(row, size, pedantic)) {
                    devices.add(row.device().withSubgroupSize(size));
                }
            }
        }
        return devices;
    }

    /** {@code belowQuad} allows subgroups of fewer than four invocations. */
    static List<Integer> sizes(boolean belowQuad) {
        return IntStream.iterate(belowQuad ? 1 : QUAD, size -> size <= Device.MAX_SUBGROUP_SIZE, size -> 2 * size)
                .boxed()
                .toList();
    }

    static boolean exists(Row row, int size, boolean belowQuad) {
        return row.axis() != Axis.FILL || size / 2 >= (belowQuad ? 1 : QUAD);
    }

    /** Returns the devices whose failures are only warnings. {@code shuffled} adds one whose lanes do not follow the index. */
    static List<Row> advisoryRows(Device start, Set<Axis> pinned, boolean shuffled) {
        List<Row> all = new ArrayList<>();
        if (shuffled) {
            all.add(new Row(Axis.LAYOUT, start.withLayout(Layout.SHUFFLED)));
        }
        for (Precision precision : EnumSet.complementOf(EnumSet.of(Precision.FULL))) {
            all.add(new Row(Axis.PRECISION, start.withPrecision(precision)));
        }
        all.removeIf(row -> pinned.contains(row.axis()));
        return all;
    }

    /** Returns a device, and what changing one of its axes other than the size makes of it. */
    static List<Row> rows(Device start, Set<Axis> pinned, boolean pedantic) {
        List<Row> all = new ArrayList<>(List.of(new Row(null, start)));
        for (Layout layout : List.of(Layout.COLUMN, Layout.QUAD, Layout.TILED)) {
            all.add(new Row(Axis.LAYOUT, start.withLayout(layout)));
        }
        if (pedantic) {
            all.add(new Row(Axis.LAYOUT, start.withLayout(Layout.SHUFFLED)));
            all.add(new Row(Axis.LAYOUT, start.withLayout(Layout.SHUFFLED).withSeed(start.seed() + 1)));
        }
        all.add(new Row(Axis.FILL, start.withFill(Fill.HALF)));
        all.add(new Row(Axis.HELPERS, start.withHelpers(Helpers.INACTIVE)));
        if (pedantic) {
            all.add(new Row(Axis.FILL, start.withFill(Fill.UPPER)));
            all.add(new Row(Axis.HELPERS, start.withHelpers(Helpers.ABSENT)));
            all.add(new Row(Axis.RECONVERGENCE, start.withReconvergence(Reconvergence.WEAKEST)));
        }
        all.add(new Row(Axis.DISCARD, start.withDiscard(Discard.DEMOTE)));
        all.add(new Row(Axis.PACKING, start.withPacking(Packing.PRIMITIVE)));
        all.add(new Row(Axis.PACKING, start.withPacking(Packing.SPARSE)));
        for (Arrangement arrangement : List.of(Arrangement.COLUMNS, Arrangement.BLOCKS, Arrangement.REPLICATED)) {
            all.add(new Row(Axis.ARRANGEMENT, start.withArrangement(arrangement)));
        }
        all.add(new Row(Axis.ORDER, start.withOrder(Order.REVERSE)));
        all.removeIf(row -> row.axis() != null && pinned.contains(row.axis()));
        return all;
    }
}
