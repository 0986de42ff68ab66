package dev.lanewise.texture;

import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.memory.Storage;

/** An image view or a texel buffer, flattened for finding texels quickly. Immutable. */
public final class Surface {
    /** The offset of a texel that does not exist. */
    public static final int OUTSIDE = -1;

    /** One mip level. {@code start} is the byte offset of its first texel and {@code step} the bytes to the next in x. */
    public record Level(int width, int height, int slices, int start, int step) {
        int offset(int i, int j, int slice) {
            return start + ((slice * height + j) * width + i) * step;
        }
    }

    private final Storage storage;
    private final Format format;
    private final int samples;
    private final Level[] levels;

    Surface(ImageView view, Format format) {
        this.storage = view.image().storage();
        this.format = format;
        this.samples = view.image().shape().samples();
        this.levels = new Level[view.levels()];
        for (int n = 0; n < levels.length; n++) {
            levels[n] = new Level(
                    view.width(n),
                    view.height(n),
                    view.slices(n),
                    view.offset(n, 0, 0, 0, 0),
                    samples * format.bytes());
        }
    }

    Surface(TexelBuffer buffer) {
        this.storage = buffer.range().storage();
        this.format = buffer.format();
        this.samples = 1;
        this.levels =
                new Level[] {new Level(buffer.texels(), 1, 1, buffer.range().offset(), format.bytes())};
    }

    public Storage storage() {
        return storage;
    }

    public Format format() {
        return format;
    }

    public int samples() {
        return samples;
    }

    public int levels() {
        return levels.length;
    }

    public Level level(int index) {
        return levels[index];
    }

    /** Returns the byte offset of a texel in the storage, or {@link #OUTSIDE}. */
    public int locate(int x, int y, int slice, int level, int sample) {
        if (!within(level, levels.length) || !within(sample, samples)) {
            return OUTSIDE;
        }
        Level mip = levels[level];
        boolean inside = within(x, mip.width) && within(y, mip.height) && within(slice, mip.slices);
        return inside ? mip.offset(x, y, slice) + sample * format.bytes() : OUTSIDE;
    }

    static boolean within(int index, int count) {
        return index >= 0 && index < count;
    }
}
