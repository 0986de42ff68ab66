package dev.lanewise.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.cli.map.MapSvg;
import dev.lanewise.cli.map.MapText;
import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.Values;
import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.OutputFiles;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.Workgroup;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lanewise map}. */
@Command(
        description =
                "Draw which invocation sits in which lane of which subgroup, or which lane holds what of a cooperative matrix.",
        footer = """

        Examples:
          lanewise map --workgroup 16,16 --layout tiled
          lanewise map --workgroup 8,8 --subgroup-size 16 --fill half --svg lanes.svg
          lanewise map --matrix 16,16 --use a --arrangement blocks""")
public final class MapCommand implements Subcommand {
    @Option(
            names = "--workgroup",
            paramLabel = "X[,Y[,Z]]",
            converter = Values.Counts.class,
            description = "The workgroup's size.")
    private @Nullable Dim3 workgroupSize;

    @Option(
            names = "--matrix",
            paramLabel = "ROWS,COLUMNS",
            converter = Values.Counts.class,
            description = "Draw a cooperative matrix of this size instead.")
    private @Nullable Dim3 matrixSize;

    @Option(names = "--use", paramLabel = "USE", description = "That matrix's use: a, b or accumulator (default).")
    private MatrixLayout.Use use = MatrixLayout.Use.ACCUMULATOR;

    @Option(names = "--svg", paramLabel = "FILE", description = "Write the picture as SVG instead of printing it.")
    private @Nullable String svg;

    @Mixin
    private DeviceOptions deviceOptions = new DeviceOptions();

    @Override
    public Report.Style style() {
        return Report.Style.DATA;
    }

    @Override
    public void execute(Report report) {
        if (workgroupSize != null && matrixSize == null) {
            workgroup(report, workgroupSize);
        } else if (matrixSize != null && workgroupSize == null) {
            matrix(report, matrixSize);
        } else {
            throw LanewiseException.input(
                    Location.of(Report.CALL), "give either --workgroup X,Y,Z or --matrix ROWS,COLUMNS");
        }
    }

    private void matrix(Report report, Dim3 size) {
        if (Math.min(size.x(), size.y()) < 1
                || Math.max(size.x(), size.y()) > MatrixLayout.MAX_ORDER
                || size.z() != 1) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    "--matrix takes rows and columns, each from 1 to " + MatrixLayout.MAX_ORDER);
        }
        Device device = deviceOptions.device();
        MatrixLayout layout = new MatrixLayout(size.x(), size.y(), use, device.arrangement(), device.subgroupSize());
        String name = use == MatrixLayout.Use.ACCUMULATOR ? "Accumulator" : "Matrix " + use;
        String title = name + " of " + size.x() + " x " + size.y() + " on " + device.flags();
        show(
                report,
                json(layout, device),
                () -> MapSvg.draw(layout, title),
                out -> MapText.print(out, layout, title, report.colour()));
    }

    private void workgroup(Report report, Dim3 size) {
        double invocations = (double) size.x() * size.y() * size.z();
        if (invocations < 1 || invocations > Workgroup.MAX_INVOCATIONS) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    "workgroup " + size + " is outside the limit of 1 to " + Workgroup.MAX_INVOCATIONS
                            + " invocations");
        }
        Workgroup workgroup = new Workgroup(size, Workgroup.Derivatives.NONE, false);
        Device device = SubgroupControl.NONE.apply(deviceOptions.device(), workgroup);
        LaneMap map = new LaneMap(workgroup, device);
        String title = "Workgroup " + size.x() + " x " + size.y() + " x " + size.z() + " on " + device.flags();
        show(
                report,
                json(map, device),
                () -> MapSvg.draw(map, title, Set.of()),
                out -> MapText.print(out, map, title, report.colour()));
    }

    private void show(Report report, Object json, Supplier<String> picture, Consumer<PrintWriter> text) {
        Result result = Result.of(Report.CALL, List.of()).withField("map", json);
        if (svg != null) {
            OutputFiles.replace(svg, out -> out.write(picture.get().getBytes(UTF_8)));
            report.attempt(Report.CALL, () -> result);
        } else {
            report.attempt(Report.CALL, () -> result.withText(text));
        }
    }

    /** Each lane has the row and column of each of its elements. */
    private static Object json(MatrixLayout layout, Device device) {
        int[] elements = layout.elements();
        List<Object> lanes = new ArrayList<>();
        for (int lane = 0; lane < layout.subgroupSize(); lane++) {
            List<Object> held = new ArrayList<>();
            for (int n = lane; n < elements.length; n += layout.subgroupSize()) {
                int element = Math.max(elements[n], ~elements[n]);
                held.add(List.of(element / layout.columns(), element % layout.columns()));
            }
            lanes.add(held);
        }
        return Json.object(
                "matrix", List.of(layout.rows(), layout.columns()), "device", device.flags(), "lanes", lanes);
    }

    private static Object json(LaneMap map, Device device) {
        Dim3 size = map.size();
        List<Object> subgroups = new ArrayList<>();
        for (int subgroup = 0; subgroup < map.subgroups(); subgroup++) {
            List<@Nullable Object> lanes = new ArrayList<>();
            for (int lane = 0; lane < map.subgroupSize(); lane++) {
                int index = map.invocation(subgroup, lane);
                lanes.add(index == LaneMap.EMPTY ? null : size.cell(index));
            }
            subgroups.add(lanes);
        }
        return Json.object("workgroup", size, "device", device.flags(), "subgroups", subgroups);
    }
}
