package dev.lanewise.transfer;

import dev.lanewise.image.Channel;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;

/**
 * A box of texels, with all their samples, in one level of an image. Its numbers count texels, also where the image is
 * compressed. A slice is z in a 3D image, and the layer in any other.
 *
 * @param format the image's, one of its aspects, or another with texels of the same size
 */
public record Region(
        Image image, Format format, int level, int x, int y, int slice, int width, int height, int slices) {
    /** Receives runs of bytes. */
    public interface Runs {
        void accept(long offset, long bytes);
    }

    /** Returns a rectangle in some layers of a view's first level. {@code layer} counts from the view's first. */
    public static Region of(ImageView view, int x, int y, int width, int height, int layer, int layers) {
        return new Region(
                view.image(), view.format(), view.baseLevel(), x, y, view.baseLayer() + layer, width, height, layers);
    }

    /** Returns all of one level of a view, which counts from the view's first. */
    public static Region of(ImageView view, int level) {
        return new Region(
                view.image(),
                view.format(),
                view.baseLevel() + level,
                0,
                0,
                view.baseLayer(),
                view.width(level),
                view.height(level),
                view.slices(level));
    }

    /** Returns the depth or the stencil alone, which the format must have. */
    public Region aspect(Channel channel) {
        return new Region(image, format.aspect(channel), level, x, y, slice, width, height, slices);
    }

    public boolean isInside() {
        ImageShape shape = image.shape();
        return fits(level, 1, shape.levels())
                && fits(x, width, shape.width(level))
                && fits(y, height, shape.height(level))
                && fits(slice, slices, image.layout().slices(level));
    }

    public boolean isEmpty() {
        return width == 0 || height == 0 || slices == 0;
    }

    private static boolean fits(int start, int count, int size) {
        return start >= 0 && count >= 0 && count <= size - start;
    }

    void requireInside() {
        if (!isInside()) {
            throw new IllegalArgumentException("a region reaches outside its " + image.shape() + " image");
        }
    }

    /** Returns the width in texels or compressed blocks. */
    public int columns() {
        return Math.ceilDiv(width, format.blockWidth());
    }

    public int rows() {
        return Math.ceilDiv(height, format.blockHeight());
    }

    int samples() {
        return image.shape().samples();
    }

    int rowBytes() {
        return columns() * samples() * format.bytes();
    }

    /** Returns the byte offset in the image's storage of a row of texels or blocks, counted from the region's corner. */
    int rowOffset(int z, int row) {
        return image.offset(level, slice + z, x / format.blockWidth(), y / format.blockHeight() + row, 0);
    }

    /** Returns whether each texel has bytes of another aspect, which must be left alone. */
    public boolean sharesTexels() {
        return !format.isColor()
                && format.components().size() < image.format().components().size();
    }

    /** Names the bytes of a region that {@link #isInside}, by their offsets in the image's storage, in rising order. */
    public void forEachRun(Runs runs) {
        if (isEmpty()) {
            return;
        }
        if (!sharesTexels() && rowBytes() == image.layout().rowPitch(level)) {
            boolean wholeSlices = rows() == image.layout().rows(level);
            for (int z = 0; z < (wholeSlices ? 1 : slices); z++) {
                runs.accept(rowOffset(z, 0), (long) rowBytes() * rows() * (wholeSlices ? slices : 1));
            }
            return;
        }
        for (int z = 0; z < slices; z++) {
            for (int row = 0; row < rows(); row++) {
                forEachRunOfRow(rowOffset(z, row), runs);
            }
        }
    }

    private void forEachRunOfRow(int start, Runs runs) {
        if (!sharesTexels()) {
            runs.accept(start, rowBytes());
            return;
        }
        int bytes = format.aspectBytes();
        for (int at = start + format.aspectOffset(), end = start + rowBytes(); at < end; at += format.bytes()) {
            runs.accept(at, bytes);
        }
    }
}
