package dev.lanewise.script.run;

import dev.lanewise.pipeline.ComputePipeline;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.GraphicsCommand;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One run of a script, from fresh buffers to its outcome. */
final class Run {
    /** A whole run may take as long as this many dispatches, so that a long repeat ends too. */
    static final int TIMEOUTS_PER_RUN = 10;

    private final CompiledScript compiled;
    private final Settings settings;
    private final Resources resources;
    private final Verdicts verdicts;
    private final Map<String, ClearValues> clearValues = new HashMap<>();
    private final Set<Finding> warnings = new LinkedHashSet<>();
    private final long start;
    private int line;

    Run(CompiledScript compiled, Settings settings) {
        this.compiled = compiled;
        this.settings = settings;
        this.resources = new Resources(compiled.script());
        this.verdicts = new Verdicts(resources);
        this.start = System.nanoTime();
    }

    Outcome execute() {
        List<Finding> stopped = new ArrayList<>();
        try {
            compiled.script().commands().forEach(this::execute);
        } catch (LanewiseException e) {
            Location command = compiled.script().at(line);
            for (Finding finding : e.findings()) {
                boolean there = finding.location().equals(command);
                stopped.add(there ? finding : finding.withRelated(command, "in this command"));
            }
        }
        List<Finding> findings = new ArrayList<>(warnings);
        findings.addAll(verdicts.findings());
        findings.addAll(stopped);
        return new Outcome(List.copyOf(findings), stopped.isEmpty(), resources, verdicts.mismatches());
    }

    private void execute(Command command) {
        line = command.line();
        // Dividing the time spent cannot overflow, as multiplying a timeout that stands for "never" would.
        Duration share = Duration.ofNanos((System.nanoTime() - start) / TIMEOUTS_PER_RUN);
        if (share.compareTo(settings.timeout()) > 0) {
            throw new LanewiseException(Finding.error(
                    Kind.TIMEOUT,
                    compiled.script().at(line),
                    "the script has run for more than " + TIMEOUTS_PER_RUN + " times the timeout of one dispatch"));
        }
        switch (command) {
            case Command.Dispatch dispatch -> dispatch(dispatch);
            case GraphicsCommand draw ->
                compiled.graphics()
                        .run(draw, resources, clearValues(draw.pipeline().name()), settings);
            case Expectation expectation -> verdicts.judge(expectation);
            case Command.Copy copy -> resources.copy(copy);
            case Command.Write write -> resources.write(write);
            case Command.ClearColor set ->
                clearValues.put(set.pipeline(), clearValues(set.pipeline()).with(set));
            case Command.ClearDepth set ->
                clearValues.put(set.pipeline(), clearValues(set.pipeline()).with(set));
            case Command.ClearStencil set ->
                clearValues.put(set.pipeline(), clearValues(set.pipeline()).with(set));
            case Command.Repeat repeat -> {
                for (int n = 0; n < repeat.count(); n++) {
                    repeat.body().forEach(this::execute);
                }
            }
        }
    }

    private void dispatch(Command.Dispatch dispatch) {
        ComputePipeline pipeline = compiled.pipeline(dispatch);
        Location declared = compiled.script().at(dispatch.pipeline().line());
        Finding violation = pipeline.control()
                .violation(settings.device(), pipeline.shader().program().workgroup(), declared);
        if (violation != null && violation.severity() == Severity.ERROR) {
            throw new LanewiseException(violation);
        } else if (violation != null) {
            warnings.add(violation);
        }
        pipeline.dispatch(resources.bindings(dispatch.pipeline()), dispatch.groups(), dispatch.base(), settings);
    }

    private ClearValues clearValues(String pipeline) {
        return clearValues.getOrDefault(pipeline, ClearValues.DEFAULT);
    }
}
