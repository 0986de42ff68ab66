package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Access;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Origin;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;

/** Atomics on texels, in the order of the lanes. Helpers, and lanes outside the image, change nothing and get zero. */
final class TexelAtomics implements Extension.Handler {
    private final AtomicOp op;
    private final int width;
    private final Origin origin;
    private final Texels texels;

    TexelAtomics(ImageOperation.Atomic atomic, Origin origin, Texels texels) {
        this.op = atomic.op();
        this.width = atomic.type().texel().width();
        this.origin = origin;
        this.texels = texels;
    }

    @Override
    public void run(Call call) {
        texels.locate(call);
        long[] active = call.active();
        long[] helpers = call.batch().helpers();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = texels.surface(lane);
            long old = 0;
            if (surface != null && texels.offset(lane) != Surface.OUTSIDE && !Masks.get(helpers, lane)) {
                requireOneComponent(surface.format());
                long operand = call.bits(Access.VALUE, lane);
                long comparator = op == AtomicOp.COMPARE_EXCHANGE ? call.bits(Access.VALUE + 1, lane) : 0;
                old = update(surface.storage(), texels.offset(lane), operand, comparator);
            }
            call.setResult(0, lane, old);
        }
    }

    private void requireOneComponent(Format format) {
        if (format.bytes() != width || format.components().size() != 1) {
            throw LanewiseException.input(
                    origin.location(),
                    "this atomic needs a format of one " + 8 * width + "-bit component, but the image's is " + format);
        }
    }

    private long update(Storage storage, int offset, long operand, long comparator) {
        int word = offset / 4;
        if (width == 8) {
            long old;
            do {
                old = storage.volatileLong(word);
            } while (!storage.compareAndSetLong(word, old, op.apply(8, old, operand, comparator)));
            return old;
        }
        int old;
        do {
            old = storage.volatileWord(word);
        } while (!storage.compareAndSetWord(word, old, (int) op.apply(4, old, operand, comparator)));
        return old;
    }
}
