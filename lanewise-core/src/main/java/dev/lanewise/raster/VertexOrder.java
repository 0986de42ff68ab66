package dev.lanewise.raster;

/** Which vertices of a run make up each primitive, in the order of Vulkan's "Primitive Topologies". */
final class VertexOrder {
    private VertexOrder() {}

    /** Returns how many whole primitives a run of vertices holds. */
    static int primitives(Topology topology, int vertices) {
        int count = switch (topology) {
            case POINT_LIST -> vertices;
            case LINE_LIST -> vertices / 2;
            case LINE_STRIP -> vertices - 1;
            case TRIANGLE_LIST -> vertices / 3;
            case TRIANGLE_STRIP, TRIANGLE_FAN -> vertices - 2;
            case LINE_LIST_WITH_ADJACENCY -> vertices / 4;
            case LINE_STRIP_WITH_ADJACENCY -> vertices - 3;
            case TRIANGLE_LIST_WITH_ADJACENCY -> vertices / 6;
            case TRIANGLE_STRIP_WITH_ADJACENCY -> (vertices - 4) / 2;
            case PATCH_LIST -> 0;
        };
        return Math.max(count, 0);
    }

    /** Returns the place in the run of one corner of a primitive. WindowVertex 0 is the provoking vertex. */
    static int vertex(Topology topology, int primitive, int corner) {
        return switch (topology) {
            case POINT_LIST, PATCH_LIST -> primitive;
            case LINE_LIST -> 2 * primitive + corner;
            case LINE_STRIP -> primitive + corner;
            case TRIANGLE_LIST -> 3 * primitive + corner;
            case TRIANGLE_STRIP -> primitive + alternating(primitive, corner);
            case TRIANGLE_FAN -> corner == 2 ? 0 : primitive + 1 + corner;
            case LINE_LIST_WITH_ADJACENCY -> 4 * primitive + 1 + corner;
            case LINE_STRIP_WITH_ADJACENCY -> primitive + 1 + corner;
            case TRIANGLE_LIST_WITH_ADJACENCY -> 6 * primitive + 2 * corner;
            case TRIANGLE_STRIP_WITH_ADJACENCY -> 2 * (primitive + alternating(primitive, corner));
        };
    }

    /** Returns whether a triangle's third corner comes first where the last vertex provokes. */
    static boolean rotatesForLast(Topology topology, int primitive) {
        boolean strip = topology == Topology.TRIANGLE_STRIP || topology == Topology.TRIANGLE_STRIP_WITH_ADJACENCY;
        return topology == Topology.TRIANGLE_FAN || (strip && (primitive & 1) != 0);
    }

    /** Swaps the last two corners of every other triangle, so that a strip keeps its winding. */
    private static int alternating(int primitive, int corner) {
        return corner == 0 || (primitive & 1) == 0 ? corner : 3 - corner;
    }
}
