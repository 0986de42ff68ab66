package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Workgroup;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Which invocation of a workgroup sits in which lane of which subgroup, on one device. */
public final class LaneMap {
    /** Marks a lane without an invocation. */
    public static final int EMPTY = -1;

    private final Dim3 size;
    private final int subgroupSize;
    private final int[] invocations;

    /** Lays out a workgroup on a device to which {@link SubgroupControl#apply} has been applied. */
    public LaneMap(Workgroup workgroup, Device device) {
        this.size = workgroup.size();
        this.subgroupSize = device.subgroupSize();
        int held = device.fill() == Fill.FULL ? subgroupSize : Math.max(1, subgroupSize / 2);
        int first = device.fill() == Fill.UPPER ? subgroupSize - held : 0;
        int[] order = order(workgroup, device, held);
        this.invocations = new int[Math.ceilDiv(order.length, held) * subgroupSize];
        Arrays.fill(invocations, EMPTY);
        for (int n = 0; n < order.length; n++) {
            invocations[n / held * subgroupSize + first + n % held] = order[n];
        }
    }

    public Dim3 size() {
        return size;
    }

    public int subgroupSize() {
        return subgroupSize;
    }

    public int subgroups() {
        return invocations.length / subgroupSize;
    }

    /** Returns the lanes of all subgroups together. */
    public int lanes() {
        return invocations.length;
    }

    /** Returns the {@code LocalInvocationIndex} in a lane of a subgroup, or {@link #EMPTY}. */
    public int invocation(int subgroup, int lane) {
        return invocations[subgroup * subgroupSize + lane];
    }

    /** Returns local indices in the order in which they get lanes. With derivative groups, whole quads are ordered. */
    private static int[] order(Workgroup workgroup, Device device, int held) {
        Dim3 size = workgroup.size();
        int count = (int) size.volume();
        boolean blocks =
                workgroup.derivatives() == Workgroup.Derivatives.QUADS && size.x() % 2 == 0 && size.y() % 2 == 0;
        if (!blocks && (workgroup.derivatives() == Workgroup.Derivatives.NONE || count % 4 != 0)) {
            return cells(size, device, held);
        }
        Dim3 grid = blocks
                ? new Dim3(size.x() / 2, size.y() / 2, size.z())
                : size.x() % 4 == 0 ? new Dim3(size.x() / 4, size.y(), size.z()) : new Dim3(count / 4, 1, 1);
        int[] quads = cells(grid, device, Math.max(1, held / 4));
        int[] order = new int[count];
        for (int n = 0; n < count; n++) {
            Dim3 quad = grid.cell(quads[n / 4]);
            order[n] = blocks
                    ? (quad.z() * size.y() + 2 * quad.y() + n % 4 / 2) * size.x() + 2 * quad.x() + n % 2
                    : 4 * quads[n / 4] + n % 4;
        }
        return order;
    }

    private static int[] cells(Dim3 grid, Device device, int perSubgroup) {
        int tileHeight = 1 << (Integer.numberOfTrailingZeros(perSubgroup) / 2);
        return switch (device.layout()) {
            case LINEAR -> tiles(grid, grid.x(), 1);
            case COLUMN -> tiles(grid, 1, grid.y());
            case QUAD -> tiles(grid, 2, 2);
            case TILED -> tiles(grid, perSubgroup / tileHeight, tileHeight);
            case SHUFFLED -> shuffle(tiles(grid, grid.x(), 1), new SplittableRandom(device.seed()));
        };
    }

    /** Lists a grid's cells tile by tile; tiles, and the cells of each, go by rows. */
    private static int[] tiles(Dim3 grid, int width, int height) {
        int[] order = new int[(int) grid.volume()];
        int count = 0;
        for (int z = 0; z < grid.z(); z++) {
            for (int top = 0; top < grid.y(); top += height) {
                for (int left = 0; left < grid.x(); left += width) {
                    for (int y = top; y < Math.min(top + height, grid.y()); y++) {
                        for (int x = left; x < Math.min(left + width, grid.x()); x++) {
                            order[count++] = (z * grid.y() + y) * grid.x() + x;
                        }
                    }
                }
            }
        }
        return order;
    }

    private static int[] shuffle(int[] order, SplittableRandom random) {
        for (int n = order.length - 1; n > 0; n--) {
            int other = random.nextInt(n + 1);
            int held = order[n];
            order[n] = order[other];
            order[other] = held;
        }
        return order;
    }
}
