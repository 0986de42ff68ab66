package dev.lanewise.script.parse;

import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A graphics pipeline's attachments and vertex input while it is parsed. */
final class GraphicsDraft {
    static final int MAX_LOCATION = 63;

    final StateDraft state;
    final Map<Integer, Graphics.Color> colors = new TreeMap<>();
    final Map<Integer, Graphics.VertexData> vertexData = new TreeMap<>();
    final List<String> resolves = new ArrayList<>();
    int width = Buffers.DEFAULT_FRAME_SIZE;
    int height = Buffers.DEFAULT_FRAME_SIZE;

    @Nullable
    String depthStencil;

    Graphics.@Nullable IndexData indexData;

    /** Null for the whole framebuffer. */
    @Nullable
    Rectangle renderArea;

    int layers = 1;
    int viewMask;
    int samples = 1;
    final Map<Integer, View.OfImage> colorViews = new TreeMap<>();
    View.@Nullable OfImage depthStencilView;

    /** Starts from a parent's, or from the defaults. */
    GraphicsDraft(@Nullable Graphics parent) {
        state = new StateDraft(parent == null ? GraphicsState.DEFAULT : parent.state());
        if (parent != null) {
            parent.colors().forEach(color -> colors.put(color.location(), color));
            parent.vertexData().forEach(data -> vertexData.put(data.location(), data));
            resolves.addAll(parent.resolves());
            width = parent.width();
            height = parent.height();
            depthStencil = parent.depthStencil();
            indexData = parent.indexData();
        }
        Graphics.Rendering rendering = parent == null ? null : parent.rendering();
        if (rendering != null) {
            renderArea = rendering.renderArea();
            layers = rendering.layers();
            viewMask = rendering.viewMask();
            samples = rendering.samples();
            colorViews.putAll(rendering.colors());
            depthStencilView = rendering.depthStencil();
        }
    }

    /** Returns the finished state, and gives the attachments their size. */
    Graphics build(int line, Buffers buffers, List<Requirement> requirements) {
        boolean views = !colorViews.isEmpty() || depthStencilView != null;
        Rectangle area = renderArea != null || !views ? renderArea : new Rectangle(0, 0, width, height);
        if (colors.isEmpty() && area == null) {
            colors.put(0, new Graphics.Color(0, buffers.framebuffer(line), 0));
        }
        colors.values().forEach(color -> buffers.attach(color.buffer(), width, height, color.baseLevel()));
        resolves.forEach(resolve -> buffers.attach(resolve, width, height, 0));
        if (depthStencil != null) {
            buffers.attach(depthStencil, width, height, 0);
        }
        return new Graphics(
                width,
                height,
                new ArrayList<>(colors.values()),
                depthStencil,
                resolves,
                new ArrayList<>(vertexData.values()),
                indexData,
                area == null
                        ? null
                        : new Graphics.Rendering(
                                area, layers, viewMask, samples, Map.copyOf(colorViews), depthStencilView),
                state.primitiveRestart,
                state.build(requirements));
    }
}
