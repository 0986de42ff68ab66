package dev.lanewise.raster;

import dev.lanewise.raster.RasterizationState.DepthBias;
import java.util.function.Consumer;

/** Clips and culls primitives, and turns what is left into outlines. One for each thread. */
final class Setup {
    /** The largest point size and line width, in pixels. Both are at least 1. */
    static final float MAX_WIDTH = 1024;

    private final RasterizationState state;
    private final Projection projection;
    private final int depthBits;
    private final Consumer<Outline> sink;
    private final Clipper clipper;
    private final Corner[] corners = new Corner[Clipper.MAX_CORNERS];
    private final Outline outline = new Outline();
    private final Planes slopes = new Planes();

    /** Takes the bits of a fixed-point depth attachment, or 0 for any other. */
    Setup(RasterizationState state, Projection projection, int depthBits, Consumer<Outline> sink) {
        this.state = state;
        this.projection = projection;
        this.depthBits = depthBits;
        this.sink = sink;
        this.clipper = new Clipper(projection);
        for (int n = 0; n < corners.length; n++) {
            corners[n] = new Corner();
        }
    }

    /** Returns the codes of a vertex for which a primitive has to be clipped. */
    static int clipCodes(int corners) {
        int codes = Projection.DEPTH_PLANES | Projection.CLIP_DISTANCES | Projection.UNPROJECTABLE;
        return corners == 3 ? codes : codes | Projection.SIDES;
    }

    /** Hands the outlines of a primitive that {@link Projection#rejects} has let through to the sink. */
    void add(Primitives primitives, int primitive) {
        int a = primitives.vertex(primitive, 0);
        int b = primitives.vertex(primitive, 1);
        int c = primitives.vertex(primitive, 2);
        int count = primitives.corners();
        if ((projection.codes(a, b, c) & clipCodes(count)) != 0) {
            count = clipper.clip(primitives, primitive, corners);
        } else {
            projection.load(a, 0, corners[0]);
            projection.load(b, 1, corners[1]);
            projection.load(c, 2, corners[2]);
        }
        outline.primitive = primitive;
        outline.frontFacing = true;
        outline.depthBias = 0;
        if (count == 1) {
            point(corners[0], primitives.value(a, Primitives.POINT_SIZE));
        } else if (count == 2) {
            line(corners[0], corners[1]);
        } else if (count > 2) {
            polygon(primitives, count);
        }
    }

    private void polygon(Primitives primitives, int count) {
        long area = 0;
        for (int n = 2; n < count; n++) {
            area += area(corners[0], corners[n - 1], corners[n]);
        }
        outline.frontFacing = state.frontFace() == FrontFace.CLOCKWISE ? area > 0 : area < 0;
        if (state.cullMode().culls(outline.frontFacing)) {
            return;
        }
        DepthBias bias = state.depthBias();
        if (bias != null) {
            outline.depthBias = depthBias(bias, count);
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
    static long area(Corner a, Corner b, Corner c) {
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
        slopes.set(outline, 0, 0);
        // A hair more than one step of a fixed-point format, so that rounding never swallows it.
        double resolution = depthBits == 0 ? Math.ulp((float) deepest) : 1.0 / ((1 << depthBits) - 2);
        double offset = slopes.depthSlope() * bias.slopeFactor() + resolution * bias.constantFactor();
        if (bias.clamp() > 0) {
            return Math.min(offset, bias.clamp());
        }
        return bias.clamp() < 0 ? Math.max(offset, bias.clamp()) : offset;
    }

    private float pointSize(Primitives primitives, Corner corner) {
        double size = 0;
        for (int n = 0; n < 3; n++) {
            double weight =
                    n == 1 ? corner.second : n == 2 ? corner.third : corner.inverseW - corner.second - corner.third;
            size += weight * primitives.value(primitives.vertex(outline.primitive, n), Primitives.POINT_SIZE);
        }
        return (float) (size / corner.inverseW);
    }

    private void triangle(Corner a, Corner b, Corner c) {
        outline.corner(0, a.x, a.y);
        outline.corner(1, b.x, b.y);
        outline.corner(2, c.x, c.y);
        outline.corner(3, c.x, c.y);
        sources(3, a, b, c);
        sink.accept(outline);
    }

    /** Lines are strict: a rectangle around the segment. */
    private void line(Corner a, Corner b) {
        double length = Math.hypot(b.x - a.x, b.y - a.y);
        if (length == 0) {
            return;
        }
        double scale = 0.5 * width(state.lineWidth()) * Corner.PIXEL / length;
        int acrossX = (int) Math.rint((a.y - b.y) * scale);
        int acrossY = (int) Math.rint((b.x - a.x) * scale);
        outline.corner(0, a.x - acrossX, a.y - acrossY);
        outline.corner(1, b.x - acrossX, b.y - acrossY);
        outline.corner(2, b.x + acrossX, b.y + acrossY);
        outline.corner(3, a.x + acrossX, a.y + acrossY);
        sources(2, a, b, a);
        sink.accept(outline);
    }

    private void point(Corner centre, float size) {
        outline.pointSize = width(size);
        int half = Math.round(0.5f * outline.pointSize * Corner.PIXEL);
        outline.corner(0, centre.x - half, centre.y - half);
        outline.corner(1, centre.x + half, centre.y - half);
        outline.corner(2, centre.x + half, centre.y + half);
        outline.corner(3, centre.x - half, centre.y + half);
        sources(1, centre, centre, centre);
        sink.accept(outline);
    }

    private void sources(int count, Corner a, Corner b, Corner c) {
        outline.sources = count;
        outline.a = a;
        outline.b = b;
        outline.c = c;
    }

    private static float width(float asked) {
        return asked >= 1 ? Math.min(asked, MAX_WIDTH) : 1;
    }
}
