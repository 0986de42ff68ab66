package dev.lanewise.script.parse;

import dev.lanewise.compiler.Stage;
import dev.lanewise.ir.Dim3;
import dev.lanewise.raster.Topology;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Contents;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Pipeline;
import org.jspecify.annotations.Nullable;

/** The AmberScript commands that do something, and so may stand in a {@code REPEAT}. */
final class AmberCommands {
    private final Words words;
    private final Buffers buffers;
    private final Names<Pipeline> pipelines;

    AmberCommands(Words words, Buffers buffers, Names<Pipeline> pipelines) {
        this.words = words;
        this.buffers = buffers;
        this.pipelines = pipelines;
    }

    static Dim3 groups(Words words) {
        String what = "a number of workgroups";
        return new Dim3(words.natural(what), words.natural(what), words.natural(what));
    }

    /** Takes the rest of a command, or returns null if it is none of these. */
    @Nullable
    Command parse(String command) {
        int line = words.line();
        return switch (command) {
            case "RUN" -> run(line);
            case "EXPECT" -> new AmberExpectations(words, buffers.names).parse();
            case "COPY" -> copy(line);
            case "CLEAR" -> new GraphicsCommand.Clear(line, graphicsPipeline());
            case "CLEAR_COLOR" ->
                new Command.ClearColor(
                        line, graphicsPipeline().name(), component(), component(), component(), component());
            case "CLEAR_DEPTH" ->
                new Command.ClearDepth(line, graphicsPipeline().name(), words.single("a depth"));
            case "CLEAR_STENCIL" ->
                new Command.ClearStencil(
                        line, graphicsPipeline().name(), (int) words.integer("a stencil value", 0, 255));
            default -> null;
        };
    }

    private float component() {
        return words.integer("a colour component", 0, 255) / 255f;
    }

    private Pipeline graphicsPipeline() {
        Pipeline pipeline = pipelines.take();
        if (pipeline.graphics() == null) {
            throw words.unexpected("a graphics pipeline", pipeline.name());
        }
        return pipeline;
    }

    /** A destination that has no size of its own takes the source's. */
    private Command copy(int line) {
        Buffer from = buffers.names.take();
        words.expect("TO");
        Buffer to = buffers.names.take();
        if (to.name().equals(from.name())) {
            throw words.error("a buffer cannot be copied to itself");
        }
        if (to.size() == 0) {
            buffers.put(to.line(), to.name(), to.type(), from.size(), from.shape(), Contents.ZERO);
        }
        return new Command.Copy(line, from.name(), to.name());
    }

    private Command run(int line) {
        words.accept("TIMED_EXECUTION");
        Pipeline pipeline = pipelines.take();
        Graphics graphics = pipeline.graphics();
        if (graphics == null) {
            return new Command.Dispatch(
                    line, pipeline, groups(words), words.accept("BASE") ? groups(words) : Dim3.ZERO);
        }
        String draw = words.oneOf("DRAW_RECT", "DRAW_GRID", "DRAW_ARRAY", "DRAW_MESH_TASKS");
        boolean mesh = draw.equals("DRAW_MESH_TASKS");
        if (mesh != pipeline.stages().containsKey(Stage.MESH)) {
            throw words.error(draw + " needs a pipeline with a " + (mesh ? "mesh" : "vertex") + " shader");
        }
        return switch (draw) {
            case "DRAW_RECT" -> new GraphicsCommand.DrawRect(line, pipeline, rect(graphics));
            case "DRAW_GRID" -> {
                GraphicsCommand.Rect rect = rect(graphics);
                words.expect("CELLS");
                yield new GraphicsCommand.DrawGrid(
                        line, pipeline, rect, words.natural("a number of columns"), words.natural("a number of rows"));
            }
            case "DRAW_ARRAY" -> drawArrays(line, pipeline, graphics);
            default ->
                new GraphicsCommand.DrawMeshTasks(
                        line, pipeline, groups(words), words.accept("DRAW_INDEX") ? words.natural("an index") : 0);
        };
    }

    private GraphicsCommand.Rect rect(Graphics graphics) {
        words.expect("POS");
        float x = words.single("a column");
        float y = words.single("a row");
        words.expect("SIZE");
        return new GraphicsCommand.Rect(x, y, words.single("a width"), words.single("a height")).fromPixels(graphics);
    }

    private Command drawArrays(int line, Pipeline pipeline, Graphics graphics) {
        words.expect("AS");
        Topology topology = words.prefixed("", Topology.values());
        boolean indexed = false;
        int first = 0;
        int count = -1;
        int firstInstance = 0;
        int instances = 1;
        int vertexOffset = 0;
        int drawIndex = 0;
        while (words.moreOnLine()) {
            switch (words.oneOf(
                    "INDEXED",
                    "START_IDX",
                    "COUNT",
                    "START_INSTANCE",
                    "INSTANCE_COUNT",
                    "VERTEX_OFFSET",
                    "DRAW_INDEX")) {
                case "VERTEX_OFFSET" -> vertexOffset = words.bits("an offset");
                case "DRAW_INDEX" -> drawIndex = words.natural("an index");
                case "INDEXED" -> indexed = true;
                case "START_IDX" -> first = words.natural("an index");
                case "COUNT" -> count = words.natural("a count");
                case "START_INSTANCE" -> firstInstance = (int) words.integer("an instance", 0, 0xFFFF_FFFFL);
                default -> instances = words.natural("a count");
            }
        }
        // Indices past a RANGE are zero, as on a device with robust buffer access.
        boolean ranged = graphics.indexData() != null && graphics.indexData().range() != Graphics.WHOLE;
        if (count < 0 || (indexed && !ranged)) {
            int available = elements(graphics, indexed);
            if ((long) first + Math.max(count, 0) > available) {
                throw words.error(
                        "the draw goes past the " + available + (indexed ? " indices" : " vertices") + " there are");
            }
            count = count < 0 ? available - first : count;
        }
        return new GraphicsCommand.DrawArrays(
                line, pipeline, topology, indexed, first + vertexOffset, count, firstInstance, instances, drawIndex);
    }

    private int elements(Graphics graphics, boolean indexed) {
        if (indexed) {
            if (graphics.indexData() == null) {
                throw words.error("an INDEXED draw needs a pipeline with INDEX_DATA");
            }
            Graphics.IndexData data = graphics.indexData();
            Buffer indices = buffers.names.get(data.buffer());
            return data.range() == Graphics.WHOLE
                    ? Math.max(indices.size() - data.offset(), 0)
                            / Math.max(
                                    data.bytes(),
                                    indices.type().size() > 4 ? indices.type().size() : 1)
                    : data.range() / data.bytes();
        }
        for (Graphics.VertexData data : graphics.vertexData()) {
            if (!data.perInstance() && data.stride() > 0) {
                int spare = buffers.names.get(data.buffer()).size() - data.offset();
                return Math.max(0, Math.floorDiv(spare - data.format().bytes(), data.stride()) + 1);
            }
        }
        throw words.error("expected COUNT, as the pipeline has no VERTEX_DATA to count");
    }
}
