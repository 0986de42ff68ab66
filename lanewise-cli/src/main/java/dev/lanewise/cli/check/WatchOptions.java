package dev.lanewise.cli.check;

import dev.lanewise.check.Checker;
import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.cli.option.ProfileOptions;
import dev.lanewise.cli.option.Values;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.ir.Dim3;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.trace.Tracer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options with which {@code run} and {@code test} watch their one device. */
public final class WatchOptions {
    @Option(names = "--check", description = "Look for races, undefined values and other faults, on this one device.")
    public boolean check;

    @Mixin
    public IgnoreOptions ignore = new IgnoreOptions();

    @Mixin
    private ProfileOptions limits = new ProfileOptions();

    @Option(
            names = "--trace",
            paramLabel = "X[,Y[,Z]]",
            converter = Values.Coordinates.class,
            description = "Print the path of the invocation with this global id, or of this pixel's fragments.")
    public @Nullable Dim3 trace;

    /** Returns the observer that the options ask for, if any. */
    public @Nullable Observer observer() {
        Checker checker = limits.checker(check);
        if (checker != null && trace != null) {
            throw LanewiseException.input(Location.of(Report.CALL), "give --check or --trace, not both");
        }
        return checker != null ? checker : trace != null ? new Tracer(trace) : null;
    }

    /**
     * Returns the result of a watched run.
     *
     * @param remarks what loading found
     * @param stopped the run's own findings: what stopped it, and a script's failed expectations
     */
    public Result result(String file, List<Finding> remarks, List<Finding> stopped, Settings settings, boolean colour) {
        List<Finding> findings = new ArrayList<>(remarks);
        findings.addAll(
                settings.observer() instanceof Checker checker
                        ? ignore.ignores().merge(checker, stopped, settings.device())
                        : stopped);
        if (!(settings.observer() instanceof Tracer tracer)) {
            return Result.of(file, findings);
        }
        if (tracer.steps().isEmpty() && stopped.isEmpty()) {
            findings.add(Finding.of(
                    Kind.INPUT, Severity.WARNING, Location.of(file), "--trace: no invocation ran at " + trace));
        }
        return TraceText.addTo(Result.of(file, findings), tracer, colour);
    }
}
