package dev.lanewise.raster;

/** {@code VkPrimitiveTopology}. Without a geometry shader the adjacent vertices are shaded and then ignored. */
public enum Topology {
    POINT_LIST,
    LINE_LIST,
    LINE_STRIP,
    TRIANGLE_LIST,
    TRIANGLE_STRIP,
    TRIANGLE_FAN,
    LINE_LIST_WITH_ADJACENCY,
    LINE_STRIP_WITH_ADJACENCY,
    TRIANGLE_LIST_WITH_ADJACENCY,
    TRIANGLE_STRIP_WITH_ADJACENCY,
    PATCH_LIST;

    /** Returns the vertices of one primitive as it reaches the rasteriser. */
    public int corners() {
        return switch (this) {
            case POINT_LIST -> 1;
            case LINE_LIST, LINE_STRIP, LINE_LIST_WITH_ADJACENCY, LINE_STRIP_WITH_ADJACENCY -> 2;
            default -> 3;
        };
    }
}
