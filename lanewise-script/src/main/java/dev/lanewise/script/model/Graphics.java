package dev.lanewise.script.model;

import dev.lanewise.image.Format;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Rectangle;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a graphics pipeline has besides shaders and descriptors. Buffers are given by name, and every attachment has a
 * format and the framebuffer's size at its base level.
 *
 * @param colors at least one, unless there is a {@code rendering}
 * @param resolves one for each multisampled colour attachment in turn, or fewer
 */
public record Graphics(
        int width,
        int height,
        List<Color> colors,
        @Nullable String depthStencil,
        List<String> resolves,
        List<VertexData> vertexData,
        @Nullable IndexData indexData,
        @Nullable Rendering rendering,
        boolean primitiveRestart,
        GraphicsState state) {
    /** A colour attachment. */
    public record Color(int location, String buffer, int baseLevel) {}

    /** Stands for all of a buffer from an offset on. */
    public static final int WHOLE = -1;

    /** A vertex attribute. Offset, range and stride count bytes. */
    public record VertexData(
            int location,
            String buffer,
            Format format,
            int offset,
            int range,
            int stride,
            boolean perInstance,
            int divisor) {}

    /** Indices of {@code bytes} each. Offset and range count bytes. */
    public record IndexData(String buffer, int bytes, int offset, int range) {}

    /**
     * Attachments that are views, and what is drawn of them, as in {@code VkRenderingInfo}.
     *
     * @param samples only read if there is no attachment
     */
    public record Rendering(
            Rectangle renderArea,
            int layers,
            int viewMask,
            int samples,
            Map<Integer, View.OfImage> colors,
            View.@Nullable OfImage depthStencil) {}

    public Graphics {
        colors = List.copyOf(colors);
        resolves = List.copyOf(resolves);
        vertexData = List.copyOf(vertexData);
    }
}
