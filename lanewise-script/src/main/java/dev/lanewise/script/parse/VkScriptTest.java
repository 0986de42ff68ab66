package dev.lanewise.script.parse;

import dev.lanewise.compiler.Stage;
import dev.lanewise.ir.Dim3;
import dev.lanewise.raster.Topology;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Pipeline;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Tolerance;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** VkScript's {@code [test]} section. */
final class VkScriptTest {
    private static final String PIPELINE = "pipeline";
    private static final List<String> GL_TOPOLOGIES = List.of(
            "GL_POINTS",
            "GL_LINES",
            "GL_LINE_STRIP",
            "GL_TRIANGLES",
            "GL_TRIANGLE_STRIP",
            "GL_TRIANGLE_FAN",
            "GL_LINES_ADJACENCY",
            "GL_LINE_STRIP_ADJACENCY",
            "GL_TRIANGLES_ADJACENCY",
            "GL_TRIANGLE_STRIP_ADJACENCY",
            "GL_PATCHES");

    private final Words words;
    private final Buffers buffers;
    private final GraphicsDraft graphics;
    private final Map<Stage, Attached> stages;
    private final List<Requirement> requirements;
    private final VkScriptBuffers storage;
    private List<Tolerance> tolerances = List.of();

    /** A pipeline has every buffer of the script bound, so commands are finished when all of it has been read. */
    private final List<Supplier<Command>> pending = new ArrayList<>();

    VkScriptTest(
            Words words,
            Buffers buffers,
            GraphicsDraft graphics,
            Map<Stage, Attached> stages,
            List<Requirement> requirements) {
        this.words = words;
        this.buffers = buffers;
        this.graphics = graphics;
        this.stages = stages;
        this.requirements = requirements;
        this.storage = new VkScriptBuffers(words, buffers);
    }

    void parse() {
        while (words.more()) {
            words.requireRoom(pending.size(), Limits.MAX_WRITTEN_COMMANDS, "commands");
            command(words.next("a command"));
            words.end();
        }
    }

    List<Command> finish() {
        storage.finish();
        List<Command> commands = new ArrayList<>();
        pending.forEach(command -> commands.add(command.get()));
        return commands;
    }

    private void command(String command) {
        int line = words.line();
        switch (command) {
            case "ssbo" -> add(storage.storage());
            case "uniform" -> add(storage.uniform());
            case "tolerance" -> tolerances = Numbers.tolerances(words);
            case "probe" -> add(words.accept("ssbo") ? storage.probe(line, tolerances) : probe(line, false));
            case "relative" -> {
                words.expect("probe");
                add(probe(line, true));
            }
            case "clear" -> clear(line);
            case "draw" -> draw(line);
            case "patch" -> {
                words.expect("parameter");
                words.expect("vertices");
                words.positive("a number of control points");
            }
            case "tessellation" -> entryPoint("tessellation_" + words.oneOf("control", "evaluation"));
            case "vertex", "fragment", "geometry" -> entryPoint(command);
            case "compute" -> compute(line);
            default -> {
                if (!new VkScriptState(words, graphics.state).parse(command)) {
                    throw words.unexpected("a command such as ssbo, compute, draw or probe", command);
                }
            }
        }
    }

    private void add(@Nullable Command command) {
        if (command != null) {
            pending.add(() -> command);
        }
    }

    /** Adds a command on the pipeline as it stands, with the stages of compute or else of graphics. */
    private void add(int line, @Nullable Graphics state, Function<Pipeline, Command> command) {
        Map<Stage, Attached> used = new EnumMap<>(stages);
        used.keySet().removeIf(stage -> (stage == Stage.COMPUTE) != (state == null));
        pending.add(() ->
                command.apply(new Pipeline(line, PIPELINE, used, storage.bindings(), storage.pushConstants(), state)));
    }

    private Attached stage(Stage stage) {
        Attached attached = stages.get(stage);
        if (attached == null) {
            throw words.error("the script has no " + AmberStages.word(stage) + " shader");
        }
        return attached;
    }

    private void entryPoint(String stageName) {
        words.expect("entrypoint");
        Stage stage = Stage.parse(stageName).orElseThrow();
        stages.put(stage, stage(stage).withEntryPoint(words.next("an entry point's name")));
    }

    private void compute(int line) {
        if (words.peek().equals("entrypoint")) {
            entryPoint("compute");
            return;
        }
        stage(Stage.COMPUTE);
        Dim3 groups = AmberCommands.groups(words);
        add(line, null, pipeline -> new Command.Dispatch(line, pipeline, groups, Dim3.ZERO));
    }

    private Graphics frame(int line) {
        return graphics.build(line, buffers, requirements);
    }

    private void clear(int line) {
        if (!words.moreOnLine()) {
            add(line, frame(line), pipeline -> new GraphicsCommand.Clear(line, pipeline));
            return;
        }
        add(
                switch (words.oneOf("color", "depth", "stencil")) {
                    case "color" -> new Command.ClearColor(line, PIPELINE, number(), number(), number(), number());
                    case "depth" -> new Command.ClearDepth(line, PIPELINE, number());
                    default -> new Command.ClearStencil(line, PIPELINE, words.bits("a stencil value") & 0xFF);
                });
    }

    private void draw(int line) {
        boolean rect = words.oneOf("rect", "arrays").equals("rect");
        stage(Stage.VERTEX);
        Set<String> flags = new HashSet<>();
        while ((rect ? List.of("ortho", "patch") : List.of("indexed", "instanced")).contains(words.peek())) {
            flags.add(words.next("a flag"));
        }
        if (flags.contains("patch")) {
            throw words.unsupported("tessellation");
        }
        Graphics frame = frame(line);
        if (rect) {
            GraphicsCommand.Rect given = new GraphicsCommand.Rect(number(), number(), number(), number());
            GraphicsCommand.Rect area = flags.contains("ortho") ? given.fromPixels(frame) : given;
            add(line, frame, pipeline -> new GraphicsCommand.DrawRect(line, pipeline, area));
            return;
        }
        boolean indexed = flags.contains("indexed");
        if (indexed && frame.indexData() == null) {
            throw words.error("an indexed draw needs an [indices] section");
        }
        Topology topology = GL_TOPOLOGIES.contains(words.peek())
                ? Topology.values()[GL_TOPOLOGIES.indexOf(words.next("a topology"))]
                : words.prefixed("", Topology.values());
        int first = words.natural("a first vertex");
        int count = words.natural("a count");
        int instances = flags.contains("instanced") && words.moreOnLine() ? words.natural("a number of instances") : 1;
        add(
                line,
                frame,
                pipeline -> new GraphicsCommand.DrawArrays(
                        line, pipeline, topology, indexed, first, count, 0, instances, 0));
    }

    private Command probe(int line, boolean relative) {
        Graphics frame = frame(line);
        boolean all = words.accept("all");
        boolean rect = !all && words.accept("rect");
        int components = words.oneOf("rgb", "rgba").length();
        int[] area = all ? new int[] {0, 0, frame.width(), frame.height()} : new int[] {0, 0, 1, 1};
        float[] given = tuple(all ? 0 : rect ? 4 : 2);
        for (int n = 0; n < given.length; n++) {
            area[n] = (int) (given[n] * (!relative ? 1 : n % 2 == 0 ? frame.width() : frame.height()));
            if (area[n] < 0) {
                throw words.error("a probe's position and size cannot be negative");
            }
        }
        List<Double> color = new ArrayList<>();
        for (float component : tuple(components)) {
            color.add((double) component);
        }
        return new Expectation.Pixels(
                line, Buffers.FRAMEBUFFER, area[0], area[1], area[2], area[3], List.copyOf(color), 1, tolerances);
    }

    /** Takes numbers, with or without brackets and commas. */
    private float[] tuple(int count) {
        float[] numbers = new float[count];
        boolean bracket = count > 0 && words.accept("(");
        for (int n = 0; n < count; n++) {
            if (n > 0) {
                words.accept(",");
            }
            numbers[n] = number();
        }
        if (bracket) {
            words.expect(")");
        }
        return numbers;
    }

    private float number() {
        return words.single("a number");
    }
}
