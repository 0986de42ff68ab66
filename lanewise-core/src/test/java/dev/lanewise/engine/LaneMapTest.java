package dev.lanewise.engine;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.device.Layout;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.report.Location;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LaneMapTest {
    private static int[] order(LaneMap map) {
        return IntStream.range(0, map.lanes())
                .map(lane -> map.invocation(lane / map.subgroupSize(), lane % map.subgroupSize()))
                .toArray();
    }

    @Test
    void everyLayoutGivesEachInvocationOneLaneAndKeepsDerivativeGroups() {
        Random random = new Random(3);
        for (int round = 0; round < 600; round++) {
            Workgroup.Derivatives derivatives = Workgroup.Derivatives.values()[random.nextInt(3)];
            int step = derivatives == Workgroup.Derivatives.NONE ? 1 : 2;
            Dim3 size = new Dim3(step * (1 + random.nextInt(9)), step * (1 + random.nextInt(6)), 1 + random.nextInt(3));
            Workgroup workgroup = new Workgroup(size, derivatives, false);
            Device device = Device.DEFAULT
                    .withSubgroupSize(1 << random.nextInt(8))
                    .withLayout(Layout.values()[round % 5])
                    .withFill(Fill.values()[random.nextInt(2)])
                    .withSeed(round);
            int[] order = order(new LaneMap(workgroup, SubgroupControl.NONE.apply(device, workgroup)));
            assertArrayEquals(
                    IntStream.range(0, (int) size.volume()).toArray(),
                    Arrays.stream(order)
                            .filter(n -> n != LaneMap.EMPTY)
                            .sorted()
                            .toArray());
            int down = derivatives == Workgroup.Derivatives.QUADS ? size.x() : 2;
            for (int lane = 0; step == 2 && lane < order.length; lane += 4) {
                int first = order[lane];
                if (first != LaneMap.EMPTY) {
                    assertArrayEquals(
                            new int[] {first, first + 1, first + down, first + down + 1},
                            Arrays.copyOfRange(order, lane, lane + 4));
                }
            }
        }
    }

    @Test
    void layoutsAreAsDocumented() {
        Workgroup workgroup = new Workgroup(new Dim3(4, 4, 1), Workgroup.Derivatives.NONE, false);
        Device device = Device.DEFAULT.withSubgroupSize(8);
        assertArrayEquals(
                new int[] {0, 4, 8, 12, 1},
                Arrays.copyOf(order(new LaneMap(workgroup, device.withLayout(Layout.COLUMN))), 5));
        assertArrayEquals(
                new int[] {0, 1, 4, 5, 2},
                Arrays.copyOf(order(new LaneMap(workgroup, device.withLayout(Layout.QUAD))), 5));
        assertArrayEquals(
                new int[] {0, 1, 2, 3, -1, -1, -1, -1, 4},
                Arrays.copyOf(order(new LaneMap(workgroup, device.withFill(Fill.HALF))), 9));
    }

    @Test
    void fullSubgroupsAreGuaranteedByTheFlagOrBySpirv16AndOnlyAlongX() {
        Device half = Device.DEFAULT.withFill(Fill.HALF);
        Workgroup wide = new Workgroup(new Dim3(64, 1, 1), Workgroup.Derivatives.NONE, true);
        Workgroup square = new Workgroup(new Dim3(8, 8, 1), Workgroup.Derivatives.NONE, true);
        assertEquals(Fill.FULL, SubgroupControl.NONE.apply(half, wide).fill());
        assertEquals(Fill.HALF, SubgroupControl.NONE.apply(half, square).fill());
        assertEquals(8, new SubgroupControl(8, true, false).apply(half, square).subgroupSize());
        assertEquals(
                "VUID-VkPipelineShaderStageCreateInfo-pNext-02757",
                new SubgroupControl(16, true, false)
                        .violation(half, square, Location.of("a"))
                        .rule());
        assertEquals(
                "VUID-VkPipelineShaderStageCreateInfo-flags-02759",
                new SubgroupControl(0, true, false)
                        .violation(half, square, Location.of("a"))
                        .rule());
    }
}
