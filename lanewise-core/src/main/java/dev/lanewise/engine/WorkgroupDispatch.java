package dev.lanewise.engine;

import dev.lanewise.device.Order;
import dev.lanewise.ir.Dim3;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One dispatch: cuts the grid into boxes of workgroups, which threads take in turn. */
final class WorkgroupDispatch {
    /** While batches wait for later ones, a thread starts more, until their registers and memory take this much. */
    private static final long RESIDENT_BYTES = 64 << 20;

    private final WorkgroupPlans plans;
    private final Context context;
    private final Grid grid;
    private final Dim3 box;
    private final Dim3 boxes;
    private final boolean reverse;
    private final boolean maySingle;
    private final Compilation wanted;
    private final AtomicLong next = new AtomicLong();

    /** With {@code maySingle}, machine code for single workgroups takes over once it is ready. */
    WorkgroupDispatch(WorkgroupPlans plans, Context context, Grid grid, Dim3 box, boolean maySingle) {
        this.plans = plans;
        this.context = context;
        this.grid = grid;
        this.box = box;
        Dim3 count = grid.count();
        this.boxes = new Dim3(
                Math.ceilDiv(count.x(), box.x()), Math.ceilDiv(count.y(), box.y()), Math.ceilDiv(count.z(), box.z()));
        this.reverse = context.device().order() == Order.REVERSE;
        this.maySingle = maySingle;
        this.wanted = (maySingle ? plans.single() : plans.of(box)).compilation();
    }

    void run(int threads) {
        double invocations = (double) grid.count().volume() * plans.map().lanes();
        wanted.expectOperations(invocations * plans.of(box).plan().steps().operations());
        try {
            Workers.run((int) Math.min(threads, boxes.volume()), context.watchdog(), this::work);
        } finally {
            wanted.expect(0);
        }
    }

    private void work() {
        Deque<WorkgroupBatch> waiting = new ArrayDeque<>();
        WorkgroupBatch spare = null;
        boolean more = true;
        for (int round = 0; more || !waiting.isEmpty(); round++) {
            for (int n = waiting.size(); n > 0; n--) {
                WorkgroupBatch resident = waiting.removeFirst();
                if (resident.batch.isSuperseded()) {
                    finishSingly(resident.corner);
                } else if (resident.batch.resume()) {
                    spare = resident;
                } else {
                    waiting.addLast(resident);
                }
            }
            if (more && maySingle && wanted.request() != null) {
                finishSingly(nextCorner());
                more = false;
            }
            // Starting as many again as wait keeps the cost of polling them linear.
            for (int n = Math.max(1, waiting.size()); more && n > 0 && hasRoom(waiting); n--) {
                long index = next.getAndIncrement();
                more = index < boxes.volume();
                if (more) {
                    spare = spare != null ? spare : new WorkgroupBatch(plans, context, grid, box, maySingle);
                    if (!start(spare, index, round > 0)) {
                        waiting.addLast(spare);
                        spare = null;
                    }
                }
            }
        }
        if (spare != null) {
            spare.batch.release();
        }
    }

    /** Returns whether the box has ended. A thread's first says little of the others, as it loads and warms up code. */
    private boolean start(WorkgroupBatch batch, long index, boolean typical) {
        long start = System.nanoTime();
        batch.start(corner(index));
        boolean ended = batch.batch.resume();
        if (typical && batch.batch.isInterpreted()) {
            wanted.expect((long) Math.min(1e15, (double) (System.nanoTime() - start) * (boxes.volume() - 1 - index)));
        }
        return ended;
    }

    private @Nullable Dim3 nextCorner() {
        long index = next.getAndIncrement();
        return index < boxes.volume() ? corner(index) : null;
    }

    private Dim3 corner(long index) {
        Dim3 cell = boxes.cell(reverse ? boxes.volume() - 1 - index : index);
        return new Dim3(cell.x() * box.x(), cell.y() * box.y(), cell.z() * box.z());
    }

    private boolean hasRoom(Deque<WorkgroupBatch> waiting) {
        Batch first = waiting.isEmpty() ? null : waiting.getFirst().batch;
        return first == null || waiting.size() * (first.plan.bytesPerLane() + 128) * first.lanes() < RESIDENT_BYTES;
    }

    /** A box is whole rows or layers unless it is one high or deep, so its workgroups are consecutive in the grid. */
    private void finishSingly(@Nullable Dim3 first) {
        CompiledDispatch compiled = new CompiledDispatch(plans, context, grid);
        WorkgroupBatch batch = compiled.batch();
        Dim3 count = grid.count();
        for (Dim3 corner = first; corner != null; corner = nextCorner()) {
            int workgroups = 1;
            for (int axis = 0; axis < 3; axis++) {
                workgroups *= Math.min(box.get(axis), count.get(axis) - corner.get(axis));
            }
            compiled.run(batch, ((long) corner.z() * count.y() + corner.y()) * count.x() + corner.x(), workgroups);
        }
        batch.batch.release();
    }
}
