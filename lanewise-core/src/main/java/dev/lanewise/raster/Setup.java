package dev.lanewise.raster;

import dev.lanewise.raster.RasterizationState.DepthBias;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Clips and culls primitives, and turns what is left into polygons. One for each thread. */
final class Setup {

    private final RasterizationState state;
    private final Projection projection;
    private final int depthBits;
    private final Consumer<Polygon> sink;
    private final Polygon polygon = new Polygon();
    private WindowVertex[] corners = {new WindowVertex(), new WindowVertex(), new WindowVertex()};
    private @Nullable Clipper clipper;
    private @Nullable Planes slopes;

    /** Takes the bits of a fixed-point depth attachment, or 0 for any other. */
    Setup(RasterizationState state, Projection projection, int depthBits, Consumer<Polygon> sink) {
        this.state = state;
        this.projection = projection;
        this.depthBits = depthBits;
        this.sink = sink;
    }

    /** Returns the codes of a vertex for which a primitive has to be clipped. */
    static int clipCodes(int corners) {
        int codes = Projection.DEPTH_PLANES | Projection.CLIP_DISTANCES | Projection.UNPROJECTABLE;
        return corners == 3 ? codes : codes | Projection.SIDES;
    }

    /** Hands the polygons of a primitive that {@link Projection#rejects} has let through to the sink. */
    void add(Primitives primitives, int primitive, int layer) {
        int a = primitives.vertex(primitive, 0);
        int b = primitives.vertex(primitive, 1);
        int c = primitives.vertex(primitive, 2);
        int count = primitives.corners();
        int viewport = projection.viewportOf(primitives, primitive);
        if (viewport != 0 || (projection.codes(a, b, c) & clipCodes(count)) != 0) {
            count = clipper().clip(primitives, primitive, viewport, corners);
        } else {
            projection.load(a, 0, corners[0]);
            projection.load(b, 1, corners[1]);
            projection.load(c, 2, corners[2]);
        }
        polygon.primitive = primitive;
        polygon.viewport = viewport;
        polygon.layer = layer;
        polygon.frontFacing = true;
        polygon.depthBias = 0;
        if (count == 1) {
            point(corners[0], primitives.value(a, Primitives.POINT_SIZE));
        } else if (count == 2) {
            line(corners[0], corners[1]);
        } else if (count > 2) {
            polygon(primitives, count);
        }
    }

    /** Most draws clip nothing, so what that takes is made on first use. */
    private Clipper clipper() {
        if (clipper == null) {
            clipper = new Clipper(projection);
            corners = new WindowVertex[Clipper.MAX_CORNERS];
            Arrays.setAll(corners, _ -> new WindowVertex());
        }
        return clipper;
    }

    private void polygon(Primitives primitives, int count) {
        long area = area(corners[0], corners[1], corners[2]);
        for (int n = 3; n < count; n++) {
            area += area(corners[0], corners[n - 1], corners[n]);
        }
        polygon.frontFacing = state.frontFace() == FrontFace.CLOCKWISE ? area > 0 : area < 0;
        if (state.cullMode().culls(polygon.frontFacing)) {
            return;
        }
        DepthBias bias = state.depthBias();
        if (bias != null) {
            polygon.depthBias = depthBias(bias, count);
        }
        if (state.polygonMode() == PolygonMode.FILL && count == 3) {
            // Indices rather than a branch, as windings may well alternate.
            int second = 1 + (int) (area >>> 63);
            if (area != 0) {
                triangle(corners[0], corners[second], corners[3 - second]);
            }
            return;
        }
        if (state.polygonMode() == PolygonMode.FILL) {
            for (int n = 2; n < count; n++) {
                long part = area(corners[0], corners[n - 1], corners[n]);
                // Snapping can turn a sliver of a clipped polygon over.
                if (part != 0 && (part > 0) == (area > 0)) {
                    triangle(corners[0], corners[part > 0 ? n - 1 : n], corners[part > 0 ? n : n - 1]);
                }
            }
            return;
        }
        for (int n = 0; n < count; n++) {
            if (state.polygonMode() == PolygonMode.LINE) {
                line(corners[n], corners[(n + 1) % count]);
            } else {
                point(corners[n], pointSize(primitives, corners[n]));
            }
        }
    }

    /** Returns twice the area of a triangle, which is positive where it runs clockwise on the screen. */
    static long area(WindowVertex a, WindowVertex b, WindowVertex c) {
        return (long) (b.x - a.x) * (c.y - a.y) - (long) (c.x - a.x) * (b.y - a.y);
    }

    private double depthBias(DepthBias bias, int count) {
        int widest = 2;
        double deepest = Math.max(Math.abs(corners[0].depth), Math.abs(corners[1].depth));
        for (int n = 2; n < count; n++) {
            deepest = Math.max(deepest, Math.abs(corners[n].depth));
            if (Math.abs(area(corners[0], corners[n - 1], corners[n]))
                    > Math.abs(area(corners[0], corners[widest - 1], corners[widest]))) {
                widest = n;
            }
        }
        sources(3, corners[0], corners[widest - 1], corners[widest]);
        slopes = slopes != null ? slopes : new Planes();
        slopes.set(polygon, 0, 0);
        // A hair more than one step of a fixed-point format, so that rounding never swallows it.
        double resolution = depthBits == 0 ? Math.ulp((float) deepest) : 1.0 / ((1 << depthBits) - 2);
        double offset = slopes.depthSlope() * bias.slopeFactor() + resolution * bias.constantFactor();
        if (bias.clamp() > 0) {
            return Math.min(offset, bias.clamp());
        }
        return bias.clamp() < 0 ? Math.max(offset, bias.clamp()) : offset;
    }

    private float pointSize(Primitives primitives, WindowVertex corner) {
        double size = 0;
        for (int n = 0; n < 3; n++) {
            double weight =
                    n == 1 ? corner.second : n == 2 ? corner.third : corner.inverseW - corner.second - corner.third;
            size += weight * primitives.value(primitives.vertex(polygon.primitive, n), Primitives.POINT_SIZE);
        }
        return (float) (size / corner.inverseW);
    }

    private void triangle(WindowVertex a, WindowVertex b, WindowVertex c) {
        polygon.corner(0, a.x, a.y);
        polygon.corner(1, b.x, b.y);
        polygon.corner(2, c.x, c.y);
        polygon.corner(3, c.x, c.y);
        sources(3, a, b, c);
        sink.accept(polygon);
    }

    /** A strict line is a rectangle around the segment; Bresenham's is a parallelogram as thick along its minor axis. */
    private void line(WindowVertex a, WindowVertex b) {
        double length = Math.hypot(b.x - a.x, b.y - a.y);
        if (length == 0) {
            return;
        }
        double scale = 0.5 * width(state.lineWidth()) * WindowVertex.PIXEL / length;
        int acrossX = (int) Math.rint((a.y - b.y) * scale);
        int acrossY = (int) Math.rint((b.x - a.x) * scale);
        if (state.bresenhamLines()) {
            int half = Math.round(width(state.lineWidth())) * WindowVertex.PIXEL / 2;
            boolean majorX = Math.abs(b.x - a.x) >= Math.abs(b.y - a.y);
            acrossX = majorX ? 0 : Integer.signum(a.y - b.y) * half;
            acrossY = majorX ? Integer.signum(b.x - a.x) * half : 0;
        }
        polygon.corner(0, a.x - acrossX, a.y - acrossY);
        polygon.corner(1, b.x - acrossX, b.y - acrossY);
        polygon.corner(2, b.x + acrossX, b.y + acrossY);
        polygon.corner(3, a.x + acrossX, a.y + acrossY);
        sources(2, a, b, a);
        sink.accept(polygon);
    }

    private void point(WindowVertex centre, float size) {
        polygon.pointSize = width(size);
        int half = Math.round(0.5f * polygon.pointSize * WindowVertex.PIXEL);
        polygon.corner(0, centre.x - half, centre.y - half);
        polygon.corner(1, centre.x + half, centre.y - half);
        polygon.corner(2, centre.x + half, centre.y + half);
        polygon.corner(3, centre.x - half, centre.y + half);
        sources(1, centre, centre, centre);
        sink.accept(polygon);
    }

    private void sources(int count, WindowVertex a, WindowVertex b, WindowVertex c) {
        polygon.sources = count;
        polygon.a = a;
        polygon.b = b;
        polygon.c = c;
    }

    private static float width(float asked) {
        return asked >= 1 ? Math.min(asked, RasterizationState.MAX_WIDTH) : 1;
    }
}
