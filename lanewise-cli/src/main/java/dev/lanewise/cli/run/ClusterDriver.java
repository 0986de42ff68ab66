package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.Result;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.mesh.ClusterDraw;
import dev.lanewise.mesh.ClusterDraw.Field;
import dev.lanewise.mesh.ClusterShader;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.raster.DrawContext;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Runs a cluster culling shader, and lists its draws. */
final class ClusterDriver implements Driver {
    private final ClusterShader shader;
    private final SubgroupControl control;
    private Dim3 groups = Dim3.ONE;
    private List<ClusterDraw> draws = List.of();

    ClusterDriver(Lowered shader, RunOptions options, Location file) {
        this.control = options.subgroupControl();
        this.shader = new ClusterShader(shader, control);
        options.refuseBaseGroup(file);
    }

    @Override
    public List<Lowered> shaders() {
        return List.of(shader.shader());
    }

    @Override
    public SubgroupControl subgroupControl() {
        return control;
    }

    @Override
    public void run(@Nullable Dim3 given, Resources resources, Settings settings) {
        groups = given == null ? Dim3.ONE : given;
        draws = shader.run(groups, new DrawContext(resources.bindings(), settings));
    }

    @Override
    public List<Trial.Output> emitted() {
        List<Shape.Member> members = new ArrayList<>();
        for (Field field : Field.values()) {
            members.add(new Shape.Member(name(field), 4 * members.size(), Listings.UINT));
        }
        int[] all = Listings.sorted(draws.stream().map(ClusterDraw::values).toList());
        return List.of(
                Listings.count("number of draws", draws.size()),
                Listings.output("sorted draws", new Shape.Struct("", members), members.size(), all));
    }

    @Override
    public Result describe(Result result) {
        return result.withField("draws", Listings.lazily(draws.size(), n -> json(draws.get(n))))
                .withText(out -> {
                    Listings.print(out, draws.size(), "draw", n -> line(draws.get(n)));
                    out.println(Listings.counted(draws.size(), "draw"));
                });
    }

    private Object json(ClusterDraw draw) {
        Map<String, @Nullable Object> members = Json.object(
                "workgroup", groups.cell(draw.workgroupIndex()),
                "call", draw.call(),
                "invocation", invocation(draw),
                "indexed", draw.indexed());
        members.putAll(fields(draw));
        return members;
    }

    private String line(ClusterDraw draw) {
        StringJoiner line = new StringJoiner(
                ", ",
                "workgroup " + groups.cell(draw.workgroupIndex()) + " call " + draw.call() + " invocation "
                        + invocation(draw) + ": ",
                "");
        fields(draw).forEach((name, value) -> line.add(name + " " + value));
        return line.toString();
    }

    private Dim3 invocation(ClusterDraw draw) {
        return shader.shader().workgroupSize().cell(draw.invocation());
    }

    private static Map<String, Long> fields(ClusterDraw draw) {
        Map<String, Long> fields = new LinkedHashMap<>();
        for (Field field : Field.values()) {
            if (field.isOf(draw.indexed())) {
                fields.put(name(field), draw.get(field));
            }
        }
        return fields;
    }

    private static String name(Field field) {
        return field.name().toLowerCase(Locale.ROOT);
    }
}
