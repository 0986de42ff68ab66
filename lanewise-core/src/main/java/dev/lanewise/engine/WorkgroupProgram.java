package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import java.util.HashMap;
import java.util.Map;

/** A program of a stage with workgroups, and the plans that its dispatches have needed. Safe to share between threads. */
public final class WorkgroupProgram {
    /** The width to aim for: enough lanes to hide the cost of each step, few enough for the cache. */
    private static final int BATCH_LANES = 2048;

    /** Batches are narrowed so that their registers and private memory stay under this. */
    private static final int BATCH_BYTES = 1 << 20;

    private static final int REPEATABLE_BATCHES = 8;
    private static final int MOST_PLANS = 64;

    private final Program program;
    private final Accelerator accelerator;
    private final Map<String, Plan> plans = new HashMap<>();

    public WorkgroupProgram(Program program, Accelerator accelerator) {
        this.program = program;
        this.accelerator = accelerator;
    }

    /** Optimises and plans the program for one workgroup, as a dispatch would, without running it. */
    public Plan prepare(Device device) {
        return plan(device, new LaneMap(program.workgroup(), device), Dim3.ONE);
    }

    /** Runs every workgroup of a grid. Batches start in the device's order, on up to {@code threads} threads. */
    public void dispatch(Grid grid, Context context, int threads) {
        if (grid.count().x() == 0 || grid.count().y() == 0 || grid.count().z() == 0) {
            return;
        }
        Device device = context.device();
        LaneMap map = new LaneMap(program.workgroup(), device);
        int usable = context.threads(threads);
        // Several batches per thread keep all of them busy to the end.
        long share = usable == 1 ? Long.MAX_VALUE : grid.count().volume() / (2L * usable);
        for (Extension extension : context.extensions()) {
            share = extension.repeatable() ? grid.count().volume() / REPEATABLE_BATCHES : share;
        }
        Dim3 box = box(grid.count(), Math.min(share, BATCH_LANES / map.lanes()));
        Plan plan = plan(device, map, box);
        // Workgroups that may wait for each other must not run in step.
        long most = plan.polls() ? 1 : BATCH_BYTES / (map.lanes() * Math.max(1, plan.bytesPerLane()));
        if (box.volume() > Math.max(1, most)) {
            box = box(grid.count(), most);
            plan = plan(device, map, box);
        }
        new WorkgroupDispatch(plan, context, map, grid, box).run(usable);
    }

    /** Returns a box of at most this many workgroups, along X as far as the grid goes. */
    private static Dim3 box(Dim3 count, long workgroups) {
        int x = Math.clamp(workgroups, 1, count.x());
        int y = Math.clamp(workgroups / x, 1, count.y());
        return new Dim3(x, y, Math.clamp(workgroups / x / y, 1, count.z()));
    }

    private synchronized Plan plan(Device device, LaneMap map, Dim3 box) {
        // The layout does not change the steps, but it changes the access patterns for which they are compiled.
        String key = device.flags() + (box.x() > 1 ? "x" : "") + (box.y() > 1 ? "y" : "") + (box.z() > 1 ? "z" : "");
        Plan plan = plans.get(key);
        if (plan == null) {
            if (plans.size() == MOST_PLANS) {
                plans.clear();
            }
            plan = Plan.of(program, new WorkgroupInputs(map, box), accelerator);
            plans.put(key, plan);
        }
        return plan;
    }
}
