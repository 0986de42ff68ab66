package dev.lanewise.engine;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.device.Device;
import dev.lanewise.device.Order;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import org.jspecify.annotations.Nullable;

/**
 * The plans of one program on one device. The interpreter and extensions want wide batches, boxes of workgroups, for
 * which there is a plan per set of axes. Machine code is quickest on one workgroup at a time, which it runs
 * <i>singly</i> where nothing else has to see the batches.
 */
final class WorkgroupPlans {
    record Variant(Plan plan, Compilation compilation) {}

    /** How long one workgroup took when machine code last ran some singly, or 0. */
    volatile long nanosPerWorkgroup;

    private final Program program;
    private final Device device;
    private final Accelerator accelerator;
    private final LaneMap map;
    private final @Nullable Variant[] variants = new Variant[8];
    private final Variant single;
    private final long[] oneWorkgroup;
    private volatile boolean maySingle;

    WorkgroupPlans(Program program, Device device, Accelerator accelerator) {
        this.program = program;
        this.device = device;
        this.accelerator = accelerator;
        this.map = new LaneMap(program.workgroup(), device);
        this.oneWorkgroup = populate(1);
        this.single = of(Dim3.ONE);
    }

    Device device() {
        return device;
    }

    LaneMap map() {
        return map;
    }

    Variant single() {
        return single;
    }

    /** Returns whether machine code is ready to run workgroups singly. */
    boolean runsSingly() {
        return maySingle && single.compilation().request() != null;
    }

    /** Finds out, from the plan for a box, whether workgroups would run well singly. */
    boolean maySingle(Dim3 box) {
        Plan plan = of(box).plan();
        boolean possible = !plan.steps().polls();
        for (Instruction external : plan.externals()) {
            possible &= external.operation() instanceof Operation.External operation
                    && (operation.isSelfContained() || operation.rare());
        }
        maySingle = possible;
        return possible;
    }

    synchronized Variant of(Dim3 box) {
        int axes = (box.x() > 1 ? 1 : 0) | (box.y() > 1 ? 2 : 0) | (box.z() > 1 ? 4 : 0);
        Variant variant = variants[axes];
        if (variant == null) {
            Plan plan = new Plan(program, new WorkgroupInputs(map, box), accelerator);
            variant = new Variant(plan, plan.compilation(shape(axes == 0)));
            variants[axes] = variant;
        }
        return variant;
    }

    private BatchShape shape(boolean one) {
        int used = map.lanes();
        while (!Masks.get(oneWorkgroup, used - 1)) {
            used--;
        }
        WorkgroupLanes lanes = lanes(Grid.of(Dim3.ONE), Dim3.ONE);
        return new BatchShape(
                one ? 64 * oneWorkgroup.length : Plan.USUAL_CAPACITY,
                map.subgroupSize(),
                new BatchShape.Workgroups(
                        map.lanes(),
                        used,
                        Masks.count(oneWorkgroup) == used,
                        one,
                        WorkgroupInputs.WORKGROUP_OFFSETS,
                        WorkgroupInputs.firstWorkgroup()),
                BatchShape.HelperLanes.NONE,
                WorkgroupInputs.patterns(lanes));
    }

    WorkgroupLanes lanes(Grid grid, Dim3 box) {
        return new WorkgroupLanes(map, grid, box, device.order() == Order.REVERSE);
    }

    /** Returns the lanes that hold invocations in a batch of so many workgroups. It must not be changed. */
    long[] populated(int workgroups) {
        return workgroups == 1 ? oneWorkgroup : populate(workgroups);
    }

    private long[] populate(int workgroups) {
        WorkgroupLanes lanes = lanes(Grid.of(Dim3.ONE), Dim3.ONE);
        int perWorkgroup = map.lanes();
        long[] populated = Masks.of(workgroups * perWorkgroup);
        for (int lane = 0; lane < perWorkgroup; lane++) {
            if (lanes.localIndex(lane) != LaneMap.EMPTY) {
                for (int same = lane; same < workgroups * perWorkgroup; same += perWorkgroup) {
                    populated[same >> 6] |= 1L << same;
                }
            }
        }
        return populated;
    }
}
