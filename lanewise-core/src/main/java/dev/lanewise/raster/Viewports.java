package dev.lanewise.raster;

import dev.lanewise.report.LanewiseException;
import java.util.List;

/** The viewports of one draw, and the pixels that primitives may cover in each. */
public final class Viewports {
    /** How far from the origin a viewport may reach, in pixels. */
    public static final int MAX_REACH = 1 << 16;

    private final List<Viewport> viewports;
    private final Rectangle[] scissors;
    private Rectangle bounds = Rectangle.EMPTY;

    /**
     * Takes the state's viewports, or refuses one that is impossible.
     *
     * @param filled whether the primitives are filled triangles. Wide points and lines may reach past the viewport.
     */
    Viewports(GraphicsState state, Framebuffer framebuffer, boolean filled) {
        viewports = state.viewports().isEmpty()
                ? List.of(Viewport.of(framebuffer.width(), framebuffer.height()))
                : state.viewports();
        scissors = new Rectangle[viewports.size()];
        for (int n = 0; n < scissors.length; n++) {
            if (!isPossible(viewports.get(n))) {
                throw LanewiseException.input(
                        framebuffer.location(),
                        "a viewport needs finite depths and a width that is not negative, and must lie within "
                                + MAX_REACH + " pixels of the origin");
            }
            Rectangle pixels = framebuffer.renderArea();
            pixels = n < state.scissors().size()
                    ? pixels.intersection(state.scissors().get(n))
                    : pixels;
            scissors[n] = filled ? pixels.intersection(Rectangle.around(viewports.get(n))) : pixels;
            bounds = bounds.union(scissors[n]);
        }
    }

    public static boolean isPossible(Viewport viewport) {
        float across = Math.abs(viewport.x()) + viewport.width();
        float down = Math.abs(viewport.y()) + Math.abs(viewport.height());
        boolean finite = Float.isFinite(viewport.minDepth()) && Float.isFinite(viewport.maxDepth());
        return finite && viewport.width() >= 0 && across <= MAX_REACH && down <= MAX_REACH;
    }

    int count() {
        return scissors.length;
    }

    Viewport get(int index) {
        return viewports.get(index);
    }

    /** Returns the pixels that may be covered through one viewport. */
    Rectangle scissor(int index) {
        return scissors[index];
    }

    /** Returns a rectangle around those of all. */
    Rectangle bounds() {
        return bounds;
    }

    /** Returns the longest side of any viewport, and at least 1. */
    double longestSide() {
        double longest = 1;
        for (Viewport viewport : viewports) {
            longest = Math.max(longest, Math.max(viewport.width(), Math.abs(viewport.height())));
        }
        return longest;
    }

    /** Returns whether every side lies between pixels, so that the scissor can stand in for clipping. */
    boolean lieOnPixels() {
        for (Viewport viewport : viewports) {
            if (!(isWhole(viewport.x())
                    && isWhole(viewport.y())
                    && isWhole(viewport.width())
                    && isWhole(viewport.height()))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isWhole(float value) {
        return (int) value == value;
    }
}
