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
import dev.lanewise.ir.Workgroup;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lanewise map}. */
@Command(description = "Draw which invocation sits in which lane of which subgroup.", footer = """

        Examples:
          lanewise map --workgroup 16,16 --layout tiled
          lanewise map --workgroup 8,8 --subgroup-size 16 --fill half --svg lanes.svg""")
public final class MapCommand implements Subcommand {
    @Option(
            names = "--workgroup",
            required = true,
            paramLabel = "X[,Y[,Z]]",
            converter = Values.Counts.class,
            description = "The workgroup's size.")
    private Dim3 size = Dim3.ONE;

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
        Result result = Result.of(Report.CALL, List.of()).withField("map", json(map, device));
        if (svg != null) {
            OutputFiles.replace(
                    svg, out -> out.write(MapSvg.draw(map, title, Set.of()).getBytes(UTF_8)));
            report.attempt(Report.CALL, () -> result);
        } else {
            report.attempt(Report.CALL, () -> result.withText(out -> MapText.print(out, map, title, report.colour())));
        }
    }

    private Object json(LaneMap map, Device device) {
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
