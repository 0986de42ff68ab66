package dev.lanewise.script.parse;

import dev.lanewise.image.Sampler;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Pipeline;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Script;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The top level of an AmberScript. */
final class AmberParser {
    private final String file;
    private final Words words;
    private final AmberTypes types;
    private final AmberShaders shaders;
    private final Buffers buffers;
    private final AmberBuffers declarations;
    private final Names<Sampler> samplers;
    private final Names<Pipeline> pipelines;
    private final AmberCommands actions;
    private final List<Requirement> requirements = new ArrayList<>();
    private final CommandList list = new CommandList();

    AmberParser(Path file, String text) {
        this.file = file.toString();
        words = new Words(this.file, text, 1);
        SideFiles files = new SideFiles(file, words);
        types = new AmberTypes(words);
        shaders = new AmberShaders(words, files);
        buffers = new Buffers(words);
        declarations = new AmberBuffers(words, types, files, buffers);
        samplers = new Names<>("sampler", words);
        pipelines = new Names<>("pipeline", words);
        actions = new AmberCommands(words, buffers, pipelines);
    }

    Script parse() {
        while (words.more()) {
            command(words.next("a command"));
            words.end();
        }
        // The default framebuffer may have been declared since a pipeline gave it its size.
        for (Pipeline pipeline : pipelines.all().values()) {
            Graphics graphics = pipeline.graphics();
            if (graphics != null) {
                words.rewindTo(pipeline.line());
                graphics.colors()
                        .forEach(color -> buffers.attach(
                                buffers.attachable(color.buffer(), false),
                                graphics.width(),
                                graphics.height(),
                                color.baseLevel()));
            }
        }
        return new Script(
                file,
                requirements,
                buffers.names.all(),
                shaders.virtualFiles.all(),
                new ArrayList<>(shaders.shaders.all().values()),
                list.commands);
    }

    private void command(String command) {
        switch (command) {
            case "DEVICE_FEATURE" -> require(Requirement.Category.FEATURE);
            case "DEVICE_PROPERTY" -> require(Requirement.Category.PROPERTY);
            case "DEVICE_EXTENSION" -> require(Requirement.Category.EXTENSION);
            case "INSTANCE_EXTENSION" -> require(Requirement.Category.INSTANCE_EXTENSION);
            case "SET" -> {
                // How long a GPU may take says nothing about a CPU, so the timeout stays the caller's.
                words.expect("ENGINE_DATA");
                words.expect("fence_timeout_ms");
                words.bits("a number of milliseconds");
            }
            case "VIRTUAL_FILE" -> shaders.virtualFile();
            case "SHADER" -> shaders.shader();
            case "STRUCT" -> types.struct();
            case "BUFFER" -> declarations.buffer();
            case "IMAGE" -> declarations.image();
            case "VIEW" -> buffers.views.put(buffers.views.takeNew(), AmberViews.parse(words, buffers));
            case "SAMPLER" -> samplers.put(samplers.takeNew(), AmberSamplers.parse(words));
            case "PIPELINE" -> pipeline();
            case "DERIVE_PIPELINE" -> derivedPipeline();
            case "ACCELERATION_STRUCTURE" -> throw words.unsupported("ray tracing");
            case "DEBUG" -> throw words.unsupported("Amber's debugger commands");
            case "REPEAT" -> list.add(words, repeat());
            default -> list.add(words, action(command, "a command such as SHADER, BUFFER, PIPELINE, RUN or EXPECT"));
        }
    }

    private void require(Requirement.Category category) {
        words.requireRoom(requirements.size(), Limits.MAX_DECLARATIONS, "requirements");
        requirements.add(new Requirement(words.line(), category, words.next("a name")));
    }

    private void pipeline() {
        int line = words.line();
        String type = words.oneOf("compute", "graphics", "raytracing");
        if (type.equals("raytracing")) {
            throw words.unsupported("ray tracing");
        }
        block(line, pipelines.takeNew(), type.equals("compute"), null);
    }

    private void derivedPipeline() {
        int line = words.line();
        String name = pipelines.takeNew();
        words.expect("FROM");
        Pipeline parent = pipelines.take();
        block(line, name, parent.graphics() == null, parent);
    }

    private void block(int line, String name, boolean compute, @Nullable Pipeline parent) {
        AmberPipeline block = new AmberPipeline(words, shaders.shaders, buffers, samplers, compute, parent);
        pipelines.put(name, block.parse(line, name, requirements));
    }

    private Command repeat() {
        int line = words.line();
        int count = words.positive("a number of repeats");
        CommandList body = new CommandList();
        while (words.moreInBlock("REPEAT", line)) {
            body.add(words, action(words.next("a command"), "END, RUN, EXPECT, COPY or a CLEAR command"));
            words.end();
        }
        return new Command.Repeat(line, count, List.copyOf(body.commands));
    }

    private Command action(String command, String expected) {
        Command action = actions.parse(command);
        if (action == null) {
            throw words.unexpected(expected, command);
        }
        return action;
    }
}
