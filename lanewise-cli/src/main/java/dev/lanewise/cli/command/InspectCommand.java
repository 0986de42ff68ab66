package dev.lanewise.cli.command;

import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.option.InputFiles;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.run.Drivers;
import dev.lanewise.cli.run.Inspection;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.EntryPoint;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code lanewise inspect}. */
@Command(description = "Show shaders' entry points, built-ins, bindings and constants.", footer = """

        Each entry point is prepared in full, so whatever Lanewise cannot run is named.

        Examples:
          lanewise inspect reduce.comp --spec 0=256
          lanewise inspect shaders/ --format json""")
public final class InspectCommand implements Subcommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "Shaders, or folders of them.")
    private List<String> paths = new ArrayList<>();

    @Mixin
    private SourceOptions sourceOptions = new SourceOptions();

    @Override
    public Report.Style style() {
        return Report.Style.DATA;
    }

    @Override
    public void execute(Report report) {
        InputFiles.SHADERS.each(paths, report, file -> inspect(file, report.colour()));
    }

    private Result inspect(String file, boolean colour) {
        LoadedShader shader = LoadedShader.load(file, sourceOptions, true);
        boolean all = sourceOptions.entry == null && !shader.candidates().isEmpty();
        List<Finding> findings = new ArrayList<>(shader.warnings());
        findings.addAll(shader.unknownConstants());
        List<Inspection> inspections = new ArrayList<>();
        for (EntryPoint entryPoint : all ? shader.candidates() : List.of(shader.entryPoint())) {
            try {
                Lowered lowered = shader.lower(entryPoint);
                inspections.add(new Inspection(lowered));
                Drivers.prepare(lowered);
            } catch (LanewiseException e) {
                findings.addAll(e.findings());
            }
        }
        String version = "1." + shader.module().minorVersion();
        return Result.of(file, findings.stream().distinct().toList())
                .withField("spirv_version", version)
                .withField(
                        "entry_points",
                        inspections.stream().map(Inspection::json).toList())
                .withText(out -> {
                    out.println(Ink.BOLD.on(file + ":", colour) + " SPIR-V " + version);
                    inspections.forEach(inspection -> inspection.print(out));
                });
    }
}
