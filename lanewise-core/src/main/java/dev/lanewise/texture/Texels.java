package dev.lanewise.texture;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.image.ImageOperation.Access;
import org.jspecify.annotations.Nullable;

/**
 * Which texel each lane of a batch touches. It serves any call whose first operands are those of an {@link Access}, so
 * an observer's probe can use it too. It belongs to one thread.
 */
public final class Texels {
    private final BoundImages images;
    private final int[] handles;
    private final int[] offsets;
    private int lastHandle;
    private @Nullable Surface last;

    public Texels(BoundImages images, Batch batch) {
        this.images = images;
        this.handles = new int[batch.lanes()];
        this.offsets = new int[batch.lanes()];
        this.last = images.surface(lastHandle);
    }

    /** Finds the texels of a call's active lanes. */
    public void locate(Call call) {
        System.arraycopy(call.ints(ImageOperation.IMAGE), 0, handles, 0, handles.length);
        int[] x = call.ints(Access.X);
        int[] y = call.ints(Access.Y);
        int[] slice = call.ints(Access.SLICE);
        int[] level = call.ints(Access.LEVEL);
        int[] sample = call.ints(Access.SAMPLE);
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = surface(lane);
            offsets[lane] = surface == null
                    ? Surface.OUTSIDE
                    : surface.locate(x[lane], y[lane], slice[lane], level[lane], sample[lane]);
        }
    }

    /** Returns a lane's image, or null for an index past the end of a descriptor array. */
    public @Nullable Surface surface(int lane) {
        if (handles[lane] != lastHandle) {
            lastHandle = handles[lane];
            last = images.surface(lastHandle);
        }
        return last;
    }

    /** Returns where a lane's texel starts in its surface's storage, in bytes, or {@link Surface#OUTSIDE}. */
    public int offset(int lane) {
        return offsets[lane];
    }
}
