package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInLayer;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInViewportIndex;

import dev.lanewise.lower.Port;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.spirv.Names;
import java.util.Objects;

/** Sends primitives to their layers, and reports a {@code Layer} or {@code ViewportIndex} that does not exist. */
final class Routing {
    private final Linkage linkage;
    private final Framebuffer framebuffer;
    private final int viewports;
    private final DrawContext context;
    private int firstLayer;
    private int lastLayer;
    private boolean reported;

    Routing(Linkage linkage, Framebuffer framebuffer, int viewports, DrawContext context) {
        this.linkage = linkage;
        this.framebuffer = framebuffer;
        this.viewports = viewports;
        this.context = context;
    }

    /** Returns a primitive's layer. One that does not exist leaves the attachments undefined, and is taken for the last. */
    int layerOf(Primitives primitives, int primitive) {
        if (framebuffer.viewMask() != 0) {
            return context.viewIndex();
        }
        int layer = primitives.flat(primitive, primitives.layout().layer());
        return layer >= 0 && layer < framebuffer.layers() ? layer : framebuffer.layers() - 1;
    }

    /** Finds the range of layers that a chunk's visible primitives go to. */
    void survey(Primitives primitives, Projection projection) {
        Primitives.Layout layout = primitives.layout();
        if (layout.layer() == null && layout.viewportIndex() == null) {
            firstLayer = context.viewIndex();
            lastLayer = firstLayer;
            return;
        }
        firstLayer = Integer.MAX_VALUE;
        lastLayer = 0;
        for (int n = 0; n < primitives.count(); n++) {
            if (!projection.rejects(primitives.vertex(n, 0), primitives.vertex(n, 1), primitives.vertex(n, 2))) {
                firstLayer = Math.min(firstLayer, layerOf(primitives, n));
                lastLayer = Math.max(lastLayer, layerOf(primitives, n));
                long number = primitives.drawnBefore() + n;
                require(SpvBuiltInLayer, number, primitives.flat(n, layout.layer()), framebuffer.layers());
                require(SpvBuiltInViewportIndex, number, primitives.flat(n, layout.viewportIndex()), viewports);
            }
        }
    }

    int firstLayer() {
        return firstLayer;
    }

    int lastLayer() {
        return lastLayer;
    }

    private void require(int builtIn, long primitive, int index, int count) {
        if (reported || (index >= 0 && index < count)) {
            return;
        }
        reported = true;
        Port output = Objects.requireNonNull(linkage.output(builtIn));
        String have = builtIn == SpvBuiltInLayer
                ? "the framebuffer has " + count + " layer"
                : "the draw has " + count + " viewport";
        context.listener()
                .report(Finding.error(
                                Kind.OUT_OF_BOUNDS,
                                output.declared(),
                                "primitive " + primitive + " has " + Names.BUILT_IN.of(builtIn) + " " + index + ", but "
                                        + have + (count == 1 ? "" : "s"))
                        .withHelp("what such a primitive leaves in the attachments is undefined"));
    }
}
