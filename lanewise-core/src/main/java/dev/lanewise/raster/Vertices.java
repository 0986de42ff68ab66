package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInInstanceIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInVertexIndex;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Input;
import dev.lanewise.lower.Port;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The vertices in a batch of the vertex shader, and so who each lane is. One for each thread. */
public final class Vertices implements Invocations {
    /** An input of the plan, with its attribute unless it is a built-in. */
    record Source(Input input, Port port, @Nullable VertexFetch fetch) {}

    private final Draw draw;
    private final List<Source> sources;
    private final Batch batch;
    private final int[] vertexIndex;
    private final int[] instanceIndex;
    private final long[] live;
    private final long[] none;

    Vertices(GraphicsStage stage, Draw draw, List<Source> sources, int lanes) {
        this.draw = draw;
        this.sources = sources;
        this.vertexIndex = new int[lanes];
        this.instanceIndex = new int[lanes];
        this.live = Masks.of(lanes);
        this.none = Masks.of(lanes);
        this.batch = stage.batch(lanes, this);
        batch.setUniform(batch.uniformInput(GraphicsStage.BASE_VERTEX), draw.firstVertex());
        batch.setUniform(batch.uniformInput(GraphicsStage.BASE_INSTANCE), draw.firstInstance());
    }

    /** Matches the inputs that the shader really reads with the draw's attributes. */
    static List<Source> sources(GraphicsStage stage, StagePorts ports, Draw draw) {
        List<Source> sources = new ArrayList<>();
        for (Input input : stage.inputs()) {
            Port port = Objects.requireNonNull(ports.find(GraphicsStage.slot(input)), "an input has no variable");
            sources.add(new Source(input, port, port.slot().isBuiltIn() ? null : VertexFetch.of(port, draw)));
        }
        return sources;
    }

    public int vertexIndex(int lane) {
        return vertexIndex[lane];
    }

    public int instanceIndex(int lane) {
        return instanceIndex[lane];
    }

    @Override
    public String describe(int lane) {
        return "vertex " + vertexIndex[lane] + (draw.instances() > 1 ? " of instance " + instanceIndex[lane] : "");
    }

    /** Shades as many of a chunk's vertices as the batch holds, from {@code first} on, into their records. */
    void shade(InputAssembly chunk, int first, Primitives primitives, List<@Nullable Port> outputs) {

        int count = Math.min(batch.lanes(), primitives.vertexCount() - first);
        System.arraycopy(chunk.vertexIndices(), first, vertexIndex, 0, count);
        System.arraycopy(chunk.instanceIndices(), first, instanceIndex, 0, count);
        for (int word = 0; word < live.length; word++) {
            int rest = Math.max(count - 64 * word, 0);
            live[word] = rest >= 64 ? -1 : (1L << rest) - 1;
        }
        for (Source source : sources) {
            Object values = batch.input(source.input);
            if (source.fetch != null) {
                fetch(source.fetch, values, count);
            } else {
                builtIn(source.port, values, count);
            }
        }
        batch.run(live, none);
        for (int word = 0; word < outputs.size(); word++) {
            Port output = outputs.get(word);
            if (output != null) {
                GraphicsStage.read(batch, output, count, primitives.vertices(word), first);
            }
        }
    }

    private void fetch(VertexFetch fetch, Object values, int count) {
        int[] indices = fetch.perInstance() ? instanceIndex : vertexIndex;
        if (values instanceof float[] floats) {
            fetch.read(indices, count, floats);
        } else {
            int[] ints = (int[]) values;
            for (int lane = 0; lane < count; lane++) {
                ints[lane] = fetch.bits(indices[lane]);
            }
        }
    }

    private void builtIn(Port port, Object values, int count) {
        switch (values instanceof int[] ? port.slot().builtIn() : Port.Slot.NONE) {
            case SpvBuiltInVertexIndex -> System.arraycopy(vertexIndex, 0, values, 0, count);
            case SpvBuiltInInstanceIndex -> System.arraycopy(instanceIndex, 0, values, 0, count);

            default ->
                throw LanewiseException.unsupported(
                        port.declared(),
                        "the built-in " + Names.BUILT_IN.of(port.slot().builtIn()) + " in a vertex shader");
        }
    }
}
