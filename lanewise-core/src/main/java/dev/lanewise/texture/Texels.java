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
    private final int[] addresses;
    private @Nullable Surface shared;
    private long lastHandle = Long.MAX_VALUE;
    private @Nullable Surface last;

    public Texels(BoundImages images, Batch batch) {
        this.images = images;
        this.handles = new int[batch.lanes()];
        this.addresses = new int[batch.lanes()];
    }

    /** Finds the texels of a call's active lanes. */
    public void locate(Call call) {
        System.arraycopy(call.ints(ImageOperation.IMAGE), 0, handles, 0, handles.length);
        int[] x = call.ints(Access.X);
        int[] y = call.ints(Access.Y);
        int[] slice = call.ints(Access.SLICE);
        shared = null;
        if (call.isUniform(ImageOperation.IMAGE) && call.isUniform(Access.LEVEL) && call.isUniform(Access.SAMPLE)) {
            Surface surface = surface(0);
            int level = (int) call.bits(Access.LEVEL, 0);
            int start = surface == null
                    ? Surface.OUTSIDE
                    : surface.locate(0, 0, 0, level, (int) call.bits(Access.SAMPLE, 0));
            if (surface != null && start != Surface.OUTSIDE && surface.format().compression() == null) {
                shared = surface;
                locateAll(surface.level(level), start, x, y, slice);
                return;
            }
        }
        int[] level = call.ints(Access.LEVEL);
        int[] sample = call.ints(Access.SAMPLE);
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = surface(lane);
            addresses[lane] = surface == null
                    ? Surface.OUTSIDE
                    : surface.locate(x[lane], y[lane], slice[lane], level[lane], sample[lane]);
        }
    }

    /** Covers the lanes that are off too, and has no branch, so that HotSpot vectorises it. */
    private void locateAll(Surface.Level level, int start, int[] x, int[] y, int[] slice) {
        int width = level.width();
        int height = level.height();
        int slices = level.slices();
        int step = level.step();
        int[] found = addresses;
        for (int lane = 0; lane < found.length; lane++) {
            int i = x[lane];
            int j = y[lane];
            int k = slice[lane];
            int outside = (i | j | k | (width - 1 - i) | (height - 1 - j) | (slices - 1 - k)) >> 31;
            found[lane] = (start + ((k * height + j) * width + i) * step) | outside;
        }
    }

    /** Returns the image of all lanes, if they are known to share one. Then every lane has an address, on or off. */
    @Nullable
    Surface shared() {
        return shared;
    }

    int[] addresses() {
        return addresses;
    }

    /** Returns a lane's image, or null for a null descriptor or an index past the end of an array. */
    public @Nullable Surface surface(int lane) {
        if (handles[lane] != lastHandle) {
            lastHandle = handles[lane];
            last = images.surface(handles[lane]);
        }
        return last;
    }

    /** Returns whether a lane's texel does not exist, other than in a null descriptor. */
    public boolean misses(int lane) {
        return offset(lane) == Surface.OUTSIDE && !images.isNull(handles[lane]);
    }

    /** Returns where a lane's texel or compressed block starts in its surface's storage, in bytes, or {@link Surface#OUTSIDE}. */
    public int offset(int lane) {
        Surface surface = surface(lane);
        return surface == null ? Surface.OUTSIDE : surface.byteOffset(addresses[lane]);
    }
}
