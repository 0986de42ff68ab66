package dev.lanewise.engine;

import dev.lanewise.device.Device;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A program of a stage with workgroups, and the plans that its dispatches have needed. Safe to share between threads. */
public final class WorkgroupProgram {
    /** Batches are narrowed so that their registers and private memory stay under this. */
    private static final int BATCH_BYTES = 1 << 20;

    private static final int REPEATABLE_BATCHES = 8;
    private static final int MOST_DEVICES = 32;

    private final Program program;
    private final Accelerator accelerator;
    private final Map<Device, WorkgroupPlans> plans = new HashMap<>();
    private volatile @Nullable WorkgroupPlans latest;

    public WorkgroupProgram(Program program, Accelerator accelerator) {
        this.program = program;
        this.accelerator = accelerator;
    }

    /** Optimises and plans the program for one workgroup, as a dispatch would, without running it. */
    public Plan prepare(Device device) {
        Plan plan = plans(device).of(Dim3.ONE).plan();
        plan.steps();
        return plan;
    }

    /** Runs every workgroup of a grid. Batches start in the device's order, on up to {@code threads} threads. */
    public void dispatch(Grid grid, Context context, int threads) {
        if (grid.count().x() == 0 || grid.count().y() == 0 || grid.count().z() == 0) {
            return;
        }
        WorkgroupPlans known = plans(context.device());
        int usable = context.threads(threads);
        boolean observed = false;
        // Several batches per thread keep all of them busy to the end.
        long share = usable == 1 ? Long.MAX_VALUE : grid.count().volume() / (2L * usable);
        for (Extension extension : context.extensions()) {
            observed |= extension.observesBatches();
            share = extension.repeatable() ? grid.count().volume() / REPEATABLE_BATCHES : share;
        }
        if (!observed && known.runsSingly()) {
            new CompiledDispatch(known, context, grid).run(usable);
            return;
        }
        int lanes = known.map().lanes();
        Dim3 box = box(grid.count(), Math.min(share, Plan.USUAL_CAPACITY / lanes));
        Steps steps = known.of(box).plan().steps();
        // Workgroups that may wait for each other must not run in step.
        long most = steps.polls() ? 1 : BATCH_BYTES / (lanes * Math.max(1, steps.bytesPerLane()));
        if (box.volume() > Math.max(1, most)) {
            box = box(grid.count(), most);
        }
        new WorkgroupDispatch(known, context, grid, box, !observed && known.maySingle(box)).run(usable);
    }

    /** Returns a box of at most this many workgroups, along X as far as the grid goes. */
    private static Dim3 box(Dim3 count, long workgroups) {
        int x = Math.clamp(workgroups, 1, count.x());
        int y = Math.clamp(workgroups / x, 1, count.y());
        return new Dim3(x, y, Math.clamp(workgroups / x / y, 1, count.z()));
    }

    private WorkgroupPlans plans(Device device) {
        WorkgroupPlans known = latest;
        if (known == null || !isSame(known.device(), device)) {
            synchronized (this) {
                if (plans.size() == MOST_DEVICES) {
                    plans.clear();
                }
                known = plans.get(device);
                if (known == null) {
                    known = new WorkgroupPlans(program, device, accelerator);
                    plans.put(device, known);
                }
            }
            latest = known;
        }
        return known;
    }

    @SuppressWarnings("ReferenceEquality") // Comparing two devices takes as long as a small dispatch.
    private static boolean isSame(Device a, Device b) {
        return a == b || a.equals(b);
    }
}
