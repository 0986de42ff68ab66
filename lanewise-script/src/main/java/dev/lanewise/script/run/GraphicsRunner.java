package dev.lanewise.script.run;

import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.ImageView;
import dev.lanewise.lower.Lowered;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.Rectangle;
import dev.lanewise.raster.VertexShader;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Attached;
import dev.lanewise.script.model.Graphics;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Script;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Clears and draws. Once every command has been prepared, it may serve several runs at once. */
final class GraphicsRunner {
    private final Script script;
    private final Shaders shaders;
    private final Stages<VertexShader> vertexShaders = new Stages<>(Stage.VERTEX, VertexShader::new);
    private final Stages<TaskShader> taskShaders = new Stages<>(Stage.TASK, TaskShader::new);
    private final Stages<MeshShader> meshShaders = new Stages<>(Stage.MESH, MeshShader::new);
    private final Stages<FragmentShader> fragmentShaders = new Stages<>(Stage.FRAGMENT, FragmentShader::new);

    /** The shaders of one stage. Pipelines that attach one in the same way share it, and so its plans. */
    private final class Stages<S> {
        private final Stage stage;
        private final BiFunction<Lowered, SubgroupControl, S> factory;
        private final IdentityHashMap<Lowered, Map<String, S>> made = new IdentityHashMap<>();
        private final IdentityHashMap<GraphicsCommand, S> byCommand = new IdentityHashMap<>();

        Stages(Stage stage, BiFunction<Lowered, SubgroupControl, S> factory) {
            this.stage = stage;
            this.factory = factory;
        }

        void prepare(GraphicsCommand command) {
            Attached attached = command.pipeline().stages().get(stage);
            if (attached == null) {
                return;
            }
            Lowered shader = shaders.lower(attached);
            SubgroupControl control = Shaders.control(attached);
            String key = control.requiredSize() + " " + control.full() + " " + control.varying();
            Map<String, S> variants = made.computeIfAbsent(shader, _ -> new HashMap<>());
            byCommand.put(command, variants.computeIfAbsent(key, _ -> factory.apply(shader, control)));
        }

        /** Returns null where the pipeline has no shader of this stage. */
        @Nullable
        S of(GraphicsCommand command) {
            return byCommand.get(command);
        }
    }

    GraphicsRunner(Script script, Shaders shaders) {
        this.script = script;
        this.shaders = shaders;
    }

    /** Makes whatever a command needs that is the same in every run. */
    void prepare(GraphicsCommand command) {
        if (command instanceof GraphicsCommand.Clear) {
            return;
        }
        // Stages that cannot run are refused here.
        command.pipeline().stages().values().forEach(shaders::lower);
        taskShaders.prepare(command);
        meshShaders.prepare(command);
        vertexShaders.prepare(command);
        fragmentShaders.prepare(command);
    }

    /** As in Amber, every command is a render pass of its own, which ends by resolving. */
    void run(GraphicsCommand command, Resources resources, ClearValues clear, Settings settings) {
        Graphics graphics = command.graphics();
        Map<Integer, ImageView> colors = new LinkedHashMap<>();
        for (Graphics.Color color : graphics.colors()) {
            colors.put(
                    color.location(),
                    ImageView.from(resources.image(color.buffer(), command.line()), color.baseLevel()));
        }
        String depth = graphics.depthStencil();
        ImageView tested = depth == null ? null : ImageView.of(resources.image(depth, command.line()));
        Graphics.Rendering rendering = Objects.requireNonNullElse(
                graphics.rendering(),
                new Graphics.Rendering(
                        new Rectangle(0, 0, graphics.width(), graphics.height()), 1, 0, 1, Map.of(), null));
        new TreeMap<>(rendering.colors())
                .forEach((location, view) -> colors.put(location, resources.view(view, command.line())));
        Framebuffer framebuffer = new Framebuffer(
                rendering.renderArea(),
                rendering.layers(),
                rendering.viewMask(),
                rendering.samples(),
                colors,
                rendering.depthStencil() == null ? tested : resources.view(rendering.depthStencil(), command.line()),
                script.at(command.line()));
        if (command instanceof GraphicsCommand.Clear) {
            framebuffer.clearColor(new float[] {clear.red(), clear.green(), clear.blue(), clear.alpha()});
            framebuffer.clearDepthStencil(clear.depth(), clear.stencil());
        } else {
            draw(
                    command,
                    resources,
                    framebuffer,
                    new DrawContext(resources.bindings(command.pipeline()), settings, command.drawIndex()));
        }
        Iterator<String> targets = graphics.resolves().iterator();
        for (ImageView color : colors.values()) {
            if (framebuffer.samples() > 1 && targets.hasNext()) {
                framebuffer.resolve(color, ImageView.of(resources.image(targets.next(), command.line())));
            }
        }
    }

    private void draw(GraphicsCommand command, Resources resources, Framebuffer framebuffer, DrawContext context) {
        FragmentShader fragment = fragmentShaders.of(command);
        MeshShader mesh = meshShaders.of(command);
        if (mesh != null && command instanceof GraphicsCommand.DrawMeshTasks tasks) {
            mesh.draw(
                    taskShaders.of(command),
                    tasks.groups(),
                    fragment != null ? fragment : FragmentShader.absent(mesh.shader()),
                    command.graphics().state(),
                    framebuffer,
                    context);
            return;
        }
        VertexShader vertex = vertexShaders.of(command);
        if (vertex == null) {
            throw LanewiseException.input(script.at(command.line()), "this draw needs a vertex shader");
        }
        if (taskShaders.of(command) != null) {
            throw LanewiseException.input(
                    script.at(command.line()), "a task shader launches a mesh shader, not a vertex shader");
        }
        vertex.draw(
                Draws.of(command, resources),
                fragment != null ? fragment : FragmentShader.absent(vertex.shader()),
                command.graphics().state(),
                framebuffer,
                context);
    }
}
