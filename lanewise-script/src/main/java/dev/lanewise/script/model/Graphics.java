package dev.lanewise.script.model;

import dev.lanewise.image.Format;
import dev.lanewise.raster.GraphicsState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a graphics pipeline has besides shaders and descriptors. Buffers are given by name, and every attachment has a
 * format and the framebuffer's size at its base level.
 *
 * @param colors at least one
 * @param resolves one for each multisampled colour attachment in turn, or fewer
 */
public record Graphics(
        int width,
        int height,
        List<Color> colors,
        @Nullable String depthStencil,
        List<String> resolves,
        List<VertexData> vertexData,
        @Nullable String indexData,
        boolean primitiveRestart,
        GraphicsState state) {
    /** A colour attachment. */
    public record Color(int location, String buffer, int baseLevel) {}

    /** A vertex attribute. Offset and stride count bytes. */
    public record VertexData(int location, String buffer, Format format, int offset, int stride, boolean perInstance) {}

    public Graphics {
        colors = List.copyOf(colors);
        resolves = List.copyOf(resolves);
        vertexData = List.copyOf(vertexData);
    }
}
