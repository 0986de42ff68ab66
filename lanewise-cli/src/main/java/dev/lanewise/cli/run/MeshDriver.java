package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Result;
import dev.lanewise.compiler.Stage;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.SpecConstant;
import dev.lanewise.mesh.MeshShader;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Trial;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a mesh shader, perhaps after a task shader, and keeps its primitives instead of drawing them. */
final class MeshDriver implements Driver {
    private final MeshShader mesh;
    private final @Nullable TaskShader task;
    private final SubgroupControl control;
    private final Location file;
    private MeshListing listing;

    MeshDriver(Lowered shader, LoadedShader loaded, RunOptions options, Location file) {
        this.control = options.subgroupControl();
        this.mesh = new MeshShader(shader, control);
        String taskShader = options.taskShaderOf(shader, file.file());
        this.task = taskShader == null
                ? null
                : new TaskShader(task(taskShader, loaded.options(), !options.noValidate), control);
        options.refuseBaseGroup(file);
        this.file = file;
        this.listing = new MeshListing(mesh.outputs());
    }

    /** The task shader gets those of the mesh shader's constants that it declares too. */
    private static Lowered task(String path, SourceOptions source, boolean validate) {
        LoadedShader loaded = LoadedShader.loadSecond(path, Stage.TASK, source, validate);
        Lowered plain = loaded.lower(loaded.entryPoint());
        Map<String, String> shared = loaded.options().specialization;
        for (SpecConstant constant : plain.constants()) {
            for (String key : List.of(constant.name(), Integer.toUnsignedString(constant.id()))) {
                String value = source.specialization.get(key);
                if (value != null) {
                    shared.put(key, value);
                }
            }
        }
        return shared.isEmpty() ? plain : loaded.lower(loaded.entryPoint());
    }

    @Override
    public List<Lowered> shaders() {
        return task == null ? List.of(mesh.shader()) : List.of(mesh.shader(), task.shader());
    }

    @Override
    public SubgroupControl subgroupControl() {
        return control;
    }

    @Override
    public void run(@Nullable Dim3 given, Resources resources, Settings settings) {
        Dim3 groups = given == null ? Dim3.ONE : given;
        listing = new MeshListing(mesh.outputs());
        mesh.run(task, groups, file, new DrawContext(resources.bindings(), settings), listing);
    }

    @Override
    public OutputFiles.@Nullable Content product(String name, String target) {
        boolean obj = target.toLowerCase(Locale.ROOT).endsWith(".obj");
        if (name.equals("mesh") != obj) {
            throw LanewiseException.input(Location.of(target), "the primitives are saved with --save mesh=FILE.obj");
        }
        return obj ? out -> ObjWriter.write(listing, Location.of(target), out) : null;
    }

    @Override
    public List<Trial.Output> emitted() {
        return listing.compared();
    }

    @Override
    public Result describe(Result result) {
        MeshReport report = new MeshReport(listing);
        return result.withField("mesh", report.json()).withText(report::print);
    }
}
