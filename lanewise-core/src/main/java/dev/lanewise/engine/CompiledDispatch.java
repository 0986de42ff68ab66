package dev.lanewise.engine;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.device.Order;
import dev.lanewise.ir.Dim3;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** One dispatch in which machine code runs workgroups singly. Threads take runs of them, shorter towards the end. */
final class CompiledDispatch {
    /** Work shorter than this is over before another thread is of use. */
    private static final long SHARED_NANOS = 12_000;

    private static final int LONGEST_RUN = 1 << 20;

    private final WorkgroupPlans plans;
    private final Context context;
    private final Grid grid;
    private final boolean reverse;
    private final boolean oneByOne;
    private final AtomicLong next = new AtomicLong();

    CompiledDispatch(WorkgroupPlans plans, Context context, Grid grid) {
        FrameLayout layout =
                Objects.requireNonNull(plans.single().compilation().code()).layout();
        this.plans = plans;
        this.context = context;
        this.grid = grid;
        this.reverse = context.device().order() == Order.REVERSE;
        this.oneByOne = reverse || layout.mayWait();
    }

    void run(int allowed) {
        long total = grid.count().volume();
        long each = plans.nanosPerWorkgroup;
        int threads = each > 0 && total < SHARED_NANOS / each ? 1 : (int) Math.min(allowed, total);
        Workers.run(threads, context.watchdog(), () -> work(total, threads));
    }

    private void work(long total, int threads) {
        WorkgroupBatch batch = batch();
        long start = System.nanoTime();
        long done = 0;
        while (true) {
            long left = total - next.get();
            int count = Math.clamp(threads == 1 ? left : left / (4L * threads), 1, LONGEST_RUN);
            long first = next.getAndAdd(count);
            if (first >= total) {
                break;
            }
            count = (int) Math.min(count, total - first);
            run(batch, reverse ? total - first - count : first, count);
            done += count;
        }
        if (done > 0) {
            plans.nanosPerWorkgroup = Math.max(1, (System.nanoTime() - start) / done);
        }
        batch.batch.release();
    }

    WorkgroupBatch batch() {
        return new WorkgroupBatch(plans, context, grid, Dim3.ONE, true);
    }

    /** Runs workgroups whose places in the grid, X varying fastest, are consecutive, in the device's order. */
    void run(WorkgroupBatch batch, long lowest, int count) {
        if (oneByOne) {
            for (int n = 0; n < count; n++) {
                batch.start(grid.count().cell(reverse ? lowest + count - 1 - n : lowest + n));
                batch.batch.finish();
            }
            return;
        }
        Dim3 first = grid.count().cell(lowest);
        NativeFrame frame = (NativeFrame) batch.start(first);
        if (count > 1) {
            frame.continueThrough(
                    grid,
                    first,
                    count - 1,
                    plans.single().compilation().shape().workgroup().idInputs());
        }
        batch.batch.finish();
    }
}
