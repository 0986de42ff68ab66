package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.Result;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.mesh.TaskShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Trial;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a task shader with no mesh shader after it, and shows how many workgroups each task launches. */
final class TaskDriver implements Driver {
    private final TaskShader task;
    private final SubgroupControl control;
    private Dim3 groups = Dim3.ONE;
    private final Location file;

    /** Three for each workgroup. */
    private int[] counts = {};

    TaskDriver(Lowered shader, RunOptions options, Location file) {
        this.control = options.subgroupControl();
        this.task = new TaskShader(shader, control);
        options.refuseBaseGroup(file);
        this.file = file;
    }

    @Override
    public List<Lowered> shaders() {
        return List.of(task.shader());
    }

    @Override
    public SubgroupControl subgroupControl() {
        return control;
    }

    @Override
    public void run(@Nullable Dim3 given, Resources resources, Settings settings) {
        groups = given == null ? Dim3.ONE : given;
        IntStream.Builder all = IntStream.builder();
        task.run(groups, file, new DrawContext(resources.bindings(), settings), launch -> {
            Dim3 count = launch.count();
            all.add(count.x()).add(count.y()).add(count.z());
        });
        counts = all.build().toArray();
    }

    @Override
    public List<Trial.Output> emitted() {
        Shape count = new Shape.Sequence(Shape.Form.VECTOR, Listings.UINT, 3, 4);
        return List.of(Listings.output("launched", count, 3, counts));
    }

    @Override
    public Result describe(Result result) {
        int tasks = counts.length / 3;
        long total = IntStream.range(0, tasks).mapToLong(n -> count(n).volume()).sum();
        return result.withField(
                        "tasks",
                        Listings.lazily(tasks, n -> Json.object("workgroup", groups.cell(n), "launches", count(n))))
                .withText(out -> {
                    Listings.print(
                            out,
                            tasks,
                            "task",
                            n -> "task " + groups.cell(n) + " launches " + count(n).x() + " x " + count(n).y() + " x "
                                    + count(n).z());
                    out.println(Listings.counted(total, "mesh workgroup") + " from " + Listings.counted(tasks, "task"));
                });
    }

    private Dim3 count(int n) {
        return new Dim3(counts[3 * n], counts[3 * n + 1], counts[3 * n + 2]);
    }
}
