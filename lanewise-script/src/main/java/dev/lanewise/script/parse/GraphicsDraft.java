package dev.lanewise.script.parse;

import dev.lanewise.raster.GraphicsState;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Requirement;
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

    @Nullable
    String indexData;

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
    }

    /** Returns the finished state, and gives the attachments their size. */
    Graphics build(int line, Buffers buffers, List<Requirement> requirements) {
        if (colors.isEmpty()) {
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
                state.primitiveRestart,
                state.build(requirements));
    }
}
