package dev.lanewise.check.unwritten;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Origin;

/**
 * Follows a store of {@code width} bytes that were read from a buffer and look unwritten. Operands 1 to 3 are the
 * handle, index and first word of the read, and 4 and 5 the handle and index of the store.
 */
record CopyProbe(UnwrittenCheck check, int width) implements Probe.Guarded {
    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        Batch batch = checked.batch();
        return call -> {
            long[] lanes = checked.flagged(call);
            long source = 0;
            long target = 0;
            long size = 0;
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                long from = UnwrittenRead.address(batch.view((int) call.bits(1, lane)), (int) call.bits(2, lane));
                long to = UnwrittenRead.address(batch.view((int) call.bits(4, lane)), (int) call.bits(5, lane));
                if (to == 0 || !check.memory().matches(from, (int) call.bits(3, lane))) {
                    continue;
                }
                if (from != source + size || to != target + size) {
                    check.copies().add(source, target, size);
                    source = from;
                    target = to;
                    size = 0;
                }
                size += width;
            }
            check.copies().add(source, target, size);
        };
    }
}
