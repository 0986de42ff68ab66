package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.Draw;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.raster.FragmentShader;
import dev.lanewise.raster.Framebuffer;
import dev.lanewise.raster.FullFrame;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.VertexShader;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Draws a fragment shader: over the whole frame, or on the primitives of a vertex shader. */
final class FragmentDriver implements Driver {
    private final FragmentShader fragment;
    private final @Nullable VertexShader vertex;
    private final DrawOptions options;
    private final DrawOptions.Size size;
    private final SubgroupControl control;
    private final Location file;

    /** The format of the attachment at each location that the shader writes. */
    private final Map<Integer, Format> formats = new TreeMap<>();

    FragmentDriver(Lowered shader, SourceOptions source, RunOptions run, Location file) {
        this.options = run.draw;
        this.size = options.frame(file);
        this.control = run.subgroupControl();
        this.file = file;
        this.fragment = new FragmentShader(shader, control);
        this.vertex = options.vertexShader == null ? null : vertexShader(options.vertexShader, source, !run.noValidate);
        for (Port output : fragment.colorOutputs()) {
            formats.putIfAbsent(output.slot().location(), size.format() != null ? size.format() : formatFor(output));
        }
    }

    /** The entry point and the constants that the options name are the fragment shader's. */
    private static VertexShader vertexShader(String path, SourceOptions source, boolean validate) {
        LoadedShader loaded = LoadedShader.loadSecond(path, Stage.VERTEX, source, validate);
        return new VertexShader(loaded.lower(loaded.entryPoint()), SubgroupControl.NONE);
    }

    private static Format formatFor(Port output) {
        Shape.Numeric numeric = output.scalar().numeric();
        if (numeric == Shape.Numeric.FLOAT) {
            return Format.RGBA8;
        }
        return Format.of(numeric == Shape.Numeric.SIGNED ? "R32G32B32A32_SINT" : "R32G32B32A32_UINT");
    }

    private static String name(int location) {
        return location == 0 ? "color" : "color" + location;
    }

    @Override
    public List<Lowered> shaders() {
        return vertex == null ? List.of(fragment.shader()) : List.of(fragment.shader(), vertex.shader());
    }

    @Override
    public SubgroupControl subgroupControl() {
        return control;
    }

    @Override
    public List<Bound> attachments() {
        ImageShape shape = ImageShape.of(size.width(), size.height());
        long bytes = 0;
        for (Format format : formats.values()) {
            bytes += Image.bytes(format, shape, file);
        }
        if (bytes > Runtime.getRuntime().maxMemory() / 2) {
            throw LanewiseException.input(
                    file, "the attachments take " + (bytes >> 20) + " MiB, more than half of the Java heap");
        }
        List<Bound> attachments = new ArrayList<>();
        formats.forEach((location, format) ->
                attachments.add(Bound.attachment(name(location), Image.create(format, shape, file))));
        return attachments;
    }

    @Override
    public void run(@Nullable Dim3 groups, Resources resources, Settings settings) {
        Map<Integer, ImageView> colors = new TreeMap<>();
        for (int location : formats.keySet()) {
            Bound attachment = Objects.requireNonNull(resources.attachment(name(location)));
            colors.put(location, ImageView.of(Objects.requireNonNull(attachment.image())));
        }
        Framebuffer framebuffer = new Framebuffer(size.width(), size.height(), colors, null, file);
        DrawContext context = new DrawContext(resources.bindings(), settings);
        if (vertex == null) {
            FullFrame.draw(fragment, framebuffer, context);
        } else {
            Draw draw = new Draw(options.topology, List.of(), null, 0, options.vertices, 0, options.instances);
            vertex.draw(draw, fragment, GraphicsState.DEFAULT, framebuffer, context);
        }
    }
}
