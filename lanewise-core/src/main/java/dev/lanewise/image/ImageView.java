package dev.lanewise.image;

import dev.lanewise.memory.Descriptor;
import java.util.Objects;

/**
 * Some levels and layers of an image: a sampled or storage image, or an attachment. It has no view type, because the
 * shader's own type says whether the layers are an array or the faces of cubes.
 *
 * @param format the image's, one of its aspects, or another with texels of the same size
 * @param swizzle applies to sampling and fetches
 */
public record ImageView(
        Image image, Format format, int baseLevel, int levels, int baseLayer, int layers, Swizzle swizzle)
        implements Descriptor {
    public ImageView {
        Objects.checkFromIndexSize(baseLevel, levels, image.shape().levels());
        Objects.checkFromIndexSize(baseLayer, layers, image.shape().layers());
        Format own = image.format();
        boolean sameBlocks = format.blockWidth() == own.blockWidth() && format.blockHeight() == own.blockHeight();
        if (levels == 0 || layers == 0 || format.bytes() != own.bytes() || !sameBlocks) {
            throw new IllegalArgumentException("a view needs a level, a layer and its image's texel size");
        }
    }

    public ImageView(Image image, Format format, int baseLevel, int levels, int baseLayer, int layers) {
        this(image, format, baseLevel, levels, baseLayer, layers, Swizzle.IDENTITY);
    }

    public static ImageView of(Image image) {
        return from(image, 0);
    }

    /** Returns the view of every layer, from a level that exists to the last. */
    public static ImageView from(Image image, int baseLevel) {
        ImageShape shape = image.shape();
        return new ImageView(image, image.format(), baseLevel, shape.levels() - baseLevel, 0, shape.layers());
    }

    public ImageView withFormat(Format other) {
        return new ImageView(image, other, baseLevel, levels, baseLayer, layers, swizzle);
    }

    public ImageView withSwizzle(Swizzle other) {
        return new ImageView(image, format, baseLevel, levels, baseLayer, layers, other);
    }

    public int samples() {
        return image.shape().samples();
    }

    /** Returns the width of a level, which like all levels here counts from the view's first. */
    public int width(int level) {
        return image.shape().width(baseLevel + level);
    }

    public int height(int level) {
        return image.shape().height(baseLevel + level);
    }

    /** Returns the depth of a 3D image's level, or the view's layers of any other. */
    public int slices(int level) {
        return image.shape().depth(baseLevel + level) * layers;
    }

    /** As {@link Image#offset}, counting from the view's first level and layer. */
    public int offset(int level, int slice, int x, int y, int sample) {
        return image.offset(baseLevel + level, baseLayer + slice, x, y, sample);
    }
}
