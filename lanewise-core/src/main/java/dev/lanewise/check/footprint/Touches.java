package dev.lanewise.check.footprint;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells of the buffer accesses in one straight run of instructions. Each site has two operands: a handle and an index. */
record Touches(List<Site> sites) implements Probe {
    /** Touches {@code count} units of {@code unit} bytes, from its index plus {@code offset} on. */
    record Site(boolean writes, int unit, int offset, int count, Location line) {}

    /** Returns whether an instruction reads. {@code access} is null for one that samples. */
    static boolean reads(@Nullable MemoryAccess access) {
        return access == null || access.op() != AtomicOp.STORE;
    }

    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        return handler(checked.stage().state(Footprint.class, Footprint::new), checked.batch());
    }

    Extension.Handler handler(Footprint footprint, Batch batch) {
        return call -> {
            long[] lanes = batch.withoutHelpers(call.active());
            for (int n = 0; n < sites.size(); n++) {
                record(footprint, call, 2 * n, lanes);
            }
        };
    }

    /** Lanes whose units follow each other, or repeat, are marked as one run. */
    private void record(Footprint footprint, Call call, int operand, long[] lanes) {
        Site site = sites.get(operand / 2);
        int first = Masks.next(lanes, 0);
        if (first < 0) {
            return;
        }
        int[] handles = call.isUniform(operand) ? null : call.ints(operand);
        int handle = (int) call.bits(operand, first);
        int start = (int) call.bits(operand + 1, first) + site.offset();
        long end = (long) start + site.count();
        Run run = new Run(footprint, site, call.batch().view(handle), handle);
        if (handles != null || !call.isUniform(operand + 1)) {
            int[] indices = call.ints(operand + 1);
            for (int word = 0; word < lanes.length; word++) {
                for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                    int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                    int index = indices[lane] + site.offset();
                    boolean moved = handles != null && handles[lane] != handle;
                    if (moved || index < start || index > end) {
                        run.mark(start, end);
                        start = index;
                        end = index;
                    }
                    if (handles != null && moved) {
                        handle = handles[lane];
                        run = new Run(footprint, site, call.batch().view(handle), handle);
                    }
                    end = Math.max(end, (long) index + site.count());
                }
            }
        }
        run.mark(start, end);
    }

    /** Where the runs of one site and one handle go. */
    private static final class Run {
        private final Footprint.@Nullable Line line;
        private final long limit;

        Run(Footprint footprint, Site site, View view, int handle) {
            limit = view.bytes() / site.unit();
            line = view.owner() == View.Owner.DEVICE && limit > 0
                    ? footprint.line(new Footprint.Key(false, handle, site.writes()), site.unit(), site.line())
                    : null;
        }

        void mark(long start, long end) {
            if (line != null && end > 0 && start < limit) {
                line.mark((int) Math.max(start, 0), (int) Math.min(end, limit));
            }
        }
    }
}
