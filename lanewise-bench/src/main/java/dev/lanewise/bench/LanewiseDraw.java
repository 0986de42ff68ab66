package dev.lanewise.bench;

import dev.lanewise.bench.work.Draw;
import dev.lanewise.bench.work.Job;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Topology;
import dev.lanewise.raster.VertexShader;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A draw on Lanewise. */
final class LanewiseDraw implements Job {
    private final Draw draw;
    private final Map<Stage, SpirvModule> modules;
    private final Supplier<Settings> settings;
    private final Bindings bindings;
    private final Image frame;
    private final Framebuffer framebuffer;

    LanewiseDraw(Draw draw, Supplier<Settings> settings) {
        Location where = Location.of(draw.name());
        this.draw = draw;
        this.modules = draw.shaders();
        this.settings = settings;
        this.bindings = new Bindings().bind(0, 0, Storage.of(draw.input()));
        this.frame = Image.create(Format.RGBA8, ImageShape.of(draw.width(), draw.height()), where);
        this.framebuffer = new Framebuffer(draw.width(), draw.height(), Map.of(0, ImageView.of(frame)), null, where);
    }

    @Override
    public Runnable compile() {
        FragmentShader fragment = new FragmentShader(lower(Stage.FRAGMENT), SubgroupControl.NONE);
        Consumer<DrawContext> command = draw.usesMeshShader() ? meshDraw(fragment) : vertexDraw(fragment);
        return () -> {
            framebuffer.clearColor(new float[4]);
            command.accept(new DrawContext(bindings, settings.get()));
        };
    }

    private Consumer<DrawContext> vertexDraw(FragmentShader fragment) {
        VertexShader vertex = new VertexShader(lower(Stage.VERTEX), SubgroupControl.NONE);
        var triangles = new dev.lanewise.raster.Draw(
                Topology.TRIANGLE_LIST,
                List.of(),
                null,
                0,
                draw.count().x(),
                0,
                draw.count().y());
        return context -> vertex.draw(triangles, fragment, GraphicsState.DEFAULT, framebuffer, context);
    }

    private Consumer<DrawContext> meshDraw(FragmentShader fragment) {
        TaskShader task =
                modules.containsKey(Stage.TASK) ? new TaskShader(lower(Stage.TASK), SubgroupControl.NONE) : null;
        MeshShader mesh = new MeshShader(lower(Stage.MESH), SubgroupControl.NONE);
        return context -> mesh.draw(task, draw.count(), fragment, GraphicsState.DEFAULT, framebuffer, context);
    }

    private Lowered lower(Stage stage) {
        return LanewiseDispatch.lower(Objects.requireNonNull(modules.get(stage)));
    }

    @Override
    public int[] output() {
        return frame.storage().toInts();
    }
}
