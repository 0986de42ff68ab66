package dev.lanewise.raster;

/**
 * What is interpolated across one polygon, as linear functions of the position. Positions count in pixels from an
 * origin near the fragments, which keeps floats precise. Mutable, to be reused.
 */
final class Planes {
    /** A function {@code at + perX * x + perY * y}. */
    static final class Plane {
        double at;
        double perX;
        double perY;

        double value(double x, double y) {
            return at + perX * x + perY * y;
        }
    }

    final Plane depth = new Plane();
    final Plane inverseW = new Plane();

    /** The weights of the primitive's second and third vertex, divided by w. */
    final Plane second = new Plane();

    final Plane third = new Plane();

    int originX;
    int originY;
    int primitive;
    int viewport;
    int layer;
    boolean frontFacing;
    double depthBias;

    /** The centre and size of a point. */
    float pointX;

    float pointY;
    float pointSize;

    /** How far the position has moved from corner a towards b, and towards c. */
    private final Plane towardB = new Plane();

    private final Plane towardC = new Plane();

    void set(Polygon polygon, int x, int y) {
        WindowVertex a = polygon.a;
        WindowVertex b = polygon.b;
        WindowVertex c = polygon.c;
        originX = x;
        originY = y;
        primitive = polygon.primitive;
        viewport = polygon.viewport;
        layer = polygon.layer;
        frontFacing = polygon.frontFacing;
        depthBias = polygon.depthBias;
        double fromX = x - (double) a.x / WindowVertex.PIXEL;
        double fromY = y - (double) a.y / WindowVertex.PIXEL;
        pointX = (float) -fromX;
        pointY = (float) -fromY;
        pointSize = polygon.sources == 1 ? polygon.pointSize : 1;
        double toBx = b.x - a.x;
        double toBy = b.y - a.y;
        if (polygon.sources == 2) {
            double scale = WindowVertex.PIXEL / (toBx * toBx + toBy * toBy);
            direct(towardB, toBx * scale, toBy * scale, fromX, fromY);
            direct(towardC, 0, 0, 0, 0);
        } else {
            long area = Setup.area(a, b, c);
            double scale = area == 0 ? 0 : (double) WindowVertex.PIXEL / (double) area;
            direct(towardB, (c.y - a.y) * scale, (a.x - c.x) * scale, fromX, fromY);
            direct(towardC, -toBy * scale, toBx * scale, fromX, fromY);
        }
        through(depth, a.depth, b.depth, c.depth);
        through(inverseW, a.inverseW, b.inverseW, c.inverseW);
        through(second, a.second, b.second, c.second);
        through(third, a.third, b.third, c.third);
    }

    double depthSlope() {
        return Math.max(Math.abs(depth.perX), Math.abs(depth.perY));
    }

    /** Returns the biased depth at a position in the framebuffer. Unbiased it is a float, as the shader sees it. */
    double depthAt(double x, double y) {
        return (float) depth.value(x - originX, y - originY) + depthBias;
    }

    private static void direct(Plane plane, double perX, double perY, double fromX, double fromY) {
        plane.at = perX * fromX + perY * fromY;
        plane.perX = perX;
        plane.perY = perY;
    }

    private void through(Plane plane, double atA, double atB, double atC) {
        double toB = atB - atA;
        double toC = atC - atA;
        plane.at = atA + toB * towardB.at + toC * towardC.at;
        plane.perX = toB * towardB.perX + toC * towardC.perX;
        plane.perY = toB * towardB.perY + toC * towardC.perY;
    }
}
