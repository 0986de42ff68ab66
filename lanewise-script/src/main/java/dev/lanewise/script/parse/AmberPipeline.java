package dev.lanewise.script.parse;

import dev.lanewise.compiler.Stage;
import dev.lanewise.image.Sampler;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Pipeline;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.ShaderCode;
import dev.lanewise.script.model.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The block of a {@code PIPELINE} or {@code DERIVE_PIPELINE} command. What is bound again replaces what was. */
final class AmberPipeline {
    private final Words words;
    private final Buffers buffers;
    private final Names<Sampler> samplers;
    private final boolean compute;
    private final AmberStages stages;
    private final GraphicsDraft graphics;
    private final AmberDrawInputs inputs;
    private final List<Binding> bindings = new ArrayList<>();
    private @Nullable String pushConstants;

    AmberPipeline(
            Words words,
            Names<ShaderCode> shaders,
            Buffers buffers,
            Names<Sampler> samplers,
            boolean compute,
            @Nullable Pipeline parent) {
        this.words = words;
        this.buffers = buffers;
        this.samplers = samplers;
        this.compute = compute;
        this.stages = new AmberStages(words, shaders);
        this.graphics = new GraphicsDraft(parent == null ? null : parent.graphics());
        this.inputs = new AmberDrawInputs(words, buffers, graphics);
        if (parent != null) {
            stages.attached.putAll(parent.stages());
            bindings.addAll(parent.bindings());
            pushConstants = parent.pushConstants();
        }
    }

    Pipeline parse(int line, String name, List<Requirement> requirements) {
        words.end();
        while (words.moreInBlock("PIPELINE", line)) {
            command(words.next("a command"));
            words.end();
        }
        Map<Stage, Attached> attached = stages.attached;
        if (compute && attached.isEmpty()) {
            throw words.error("the pipeline " + Words.quote(name) + " has no compute shader");
        }
        if (!compute && attached.containsKey(Stage.VERTEX) == attached.containsKey(Stage.MESH)) {
            throw words.error("the pipeline " + Words.quote(name) + " needs either a vertex or a mesh shader");
        }
        // Amber sizes a colour attachment even in a compute pipeline, and scripts use that to make images.
        Graphics built = compute && graphics.colors.isEmpty() ? null : graphics.build(line, buffers, requirements);
        return new Pipeline(line, name, attached, bindings, pushConstants, compute ? null : built);
    }

    private void command(String command) {
        switch (command) {
            case "ATTACH" -> stages.attach(compute);
            case "SUBGROUP" -> stages.subgroup();
            case "SHADER_OPTIMIZATION", "COMPILE_OPTIONS" -> stages.options(command);
            case "BIND" -> bind();
            case "FRAMEBUFFER_SIZE" -> {
                graphics.width = words.positive("a width");
                graphics.height = words.positive("a height");
            }
            case "VERTEX_DATA" -> inputs.vertexData();
            case "INDEX_DATA" -> inputs.indexData();
            case "RENDER_AREA" -> inputs.renderArea();
            case "SET" -> throw words.unsupported("OpenCL C kernel arguments");
            default -> {
                if (!new AmberState(words, graphics.state).parse(command)) {
                    throw words.unexpected("END or a pipeline's command such as ATTACH or BIND", command);
                }
            }
        }
    }

    private void bind() {
        int line = words.line();
        String kind = words.oneOf(
                "BUFFER", "BUFFER_ARRAY", "SAMPLER", "SAMPLER_ARRAY", "VIEW", "VIEW_ARRAY", "ACCELERATION_STRUCTURE");
        switch (kind) {
            case "ACCELERATION_STRUCTURE" -> throw words.unsupported("ray tracing");
            case "SAMPLER", "SAMPLER_ARRAY" ->
                add(AmberBindings.samplers(words, line, list(samplers::take, kind, "DESCRIPTOR_SET")));
            case "VIEW", "VIEW_ARRAY" -> {
                List<View> views = list(() -> AmberViews.take(words, buffers.views), kind, "SAMPLER", "DESCRIPTOR_SET");
                if (words.accept("AS")) {
                    inputs.attach(views.getFirst());
                } else {
                    add(AmberViews.bind(words, line, views, samplers));
                }
            }
            default -> bindBuffers(line, list(buffers.names::take, kind, "AS"));
        }
    }

    private <T> List<T> list(Supplier<T> next, String kind, String... until) {
        List<T> list = new ArrayList<>();
        do {
            words.requireRoom(list.size(), Limits.MAX_DECLARATIONS, "descriptors in this array");
            list.add(next.get());
        } while (kind.endsWith("_ARRAY") && !List.of(until).contains(words.peek()));
        return list;
    }

    private void bindBuffers(int line, List<Buffer> bound) {
        words.expect("AS");
        String type = words.oneOf(
                "storage",
                "uniform",
                "storage_dynamic",
                "uniform_dynamic",
                "storage_texel_buffer",
                "uniform_texel_buffer",
                "storage_image",
                "sampled_image",
                "combined_image_sampler",
                "input_attachment",
                "push_constant",
                "address",
                "color",
                "depth_stencil",
                "resolve");
        Buffer first = bound.getFirst();
        switch (type) {
            case "push_constant" -> pushConstants = first.name();
            case "address" -> add(AmberBindings.address(words, line, first));
            case "depth_stencil" -> graphics.depthStencil = buffers.attachable(first.name(), true);
            case "resolve" -> {
                words.requireRoom(graphics.resolves.size(), GraphicsDraft.MAX_LOCATION + 1, "resolve attachments");
                graphics.resolves.add(buffers.attachable(first.name(), false));
            }
            case "color" -> {
                int location = inputs.location();
                int level = AmberBindings.baseLevel(words, bound);
                graphics.colors.put(
                        location, new Graphics.Color(location, buffers.attachable(first.name(), false), level));
            }
            default -> {
                add(AmberBindings.buffers(words, line, bound, type, buffers, samplers));
                return;
            }
        }
        if (bound.size() > 1) {
            throw words.error("only one buffer can be bound AS " + type);
        }
    }

    private void add(Binding binding) {
        bindings.removeIf(old -> old.set() == binding.set() && old.binding() == binding.binding());
        words.requireRoom(bindings.size(), Limits.MAX_DECLARATIONS, "bindings");
        bindings.add(binding);
    }
}
