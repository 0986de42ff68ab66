package dev.lanewise.pipeline;

import dev.lanewise.image.CompareOp;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageView;
import dev.lanewise.lower.Lowered;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the outputs of a draw's shaders, for an {@link Observer}.
 *
 * @param producer the vertex or mesh shader
 * @param fragment null if there is none, or if primitives are discarded before rasterization
 * @param rasterizes false if primitives are discarded before rasterization
 * @param points whether the size of points is taken from {@code PointSize}
 * @param depthTested whether a fragment's depth is compared with an attachment, or written to one
 */
public record DrawTargets(
        Lowered producer,
        @Nullable Lowered fragment,
        boolean rasterizes,
        boolean points,
        List<Color> colors,
        boolean depthTested,
        List<ImageView> writtenDepthStencil,
        @Nullable DepthTest depthTest,
        Map<Integer, Format> attributes) {
    /** How fragments' depths are compared with an attachment, and whether those that pass are written. */
    public record DepthTest(ImageView view, CompareOp op, boolean writes) {}

    /** Returns a copy with the formats of vertex attributes, by location. */
    public DrawTargets withAttributes(Map<Integer, Format> formats) {
        return new DrawTargets(
                producer, fragment, rasterizes, points, colors, depthTested, writtenDepthStencil, depthTest, formats);
    }

    /**
     * One colour location. The masks have bits 0 to 3 for red, green, blue and alpha.
     *
     * @param view null where only alpha to coverage reads the location
     * @param written the components that the view's format has and the write mask lets through
     * @param consumed the components of the output that matter: those, and alpha where blending or coverage reads it
     * @param blendsAlpha whether blending reads alpha
     */
    public record Color(int location, @Nullable ImageView view, int written, int consumed, boolean blendsAlpha) {}
}
