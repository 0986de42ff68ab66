package dev.lanewise.raster;

/** {@code VkViewport}. A negative height flips the picture. */
public record Viewport(float x, float y, float width, float height, float minDepth, float maxDepth) {
    public static Viewport of(int width, int height) {
        return new Viewport(0, 0, width, height, 0, 1);
    }
}
