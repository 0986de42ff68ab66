package dev.lanewise.driver.command;

import dev.lanewise.check.Checker;
import dev.lanewise.check.Fault;
import dev.lanewise.driver.capture.CaptureScript;
import dev.lanewise.driver.capture.Captures;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.pipeline.ShaderFindings;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.stores.DigestRecorder;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs one device's dispatches and draws, under the checks if they are on, and says where each finding arose. */
final class ShaderRunner {
    /** The dispatch or draw that is running. {@code number} counts those of its kind from 1. */
    private record Running(
            Execution execution, Journal.Work kind, long number, BindPoint bindPoint, Pipeline pipeline) {
        String describe() {
            String label = pipeline.label();
            return kind.name().toLowerCase(Locale.ROOT) + " " + number + ", with "
                    + (label.isEmpty() ? pipeline.toString() : "pipeline `" + label + "`") + ", in "
                    + execution.place();
        }
    }

    private final Session session;
    private final @Nullable DeviceHazards hazards;
    private final @Nullable Checker checker;
    private final @Nullable Captures captures;
    private final Settings settings;
    private final long[] counts = new long[Journal.Work.values().length];

    /** In a sweep, the names that the journal knows each pipeline's shaders by, keyed by execution model. */
    private final Map<Pipeline, Map<Integer, String>> names = new WeakHashMap<>();

    /** Under the checks, the pipelines that have run: a later command's finding may lie in one of them. */
    private final Set<Pipeline> checked = Collections.newSetFromMap(new WeakHashMap<>());

    private Map<Integer, String> runningNames = Map.of();

    ShaderRunner(LogicalDevice device) {
        this.session = device.session();
        DriverOptions options = session.options();
        this.hazards = DeviceHazards.of(device);
        this.checker = hazards == null
                ? null
                : new Checker(session.options().limits(), hazards.checker().checks());
        this.captures = options.capture() == null
                ? null
                : new Captures(options.capture(), options.settings().device());
        this.settings = options.settings()
                .withPrinter(session.journal()::print)
                .withObserver(session.journal()
                        .countingLines(
                                options.mode() == DriverOptions.Mode.RECORD
                                        ? new DigestRecorder(this::nameOf, session.journal()::stored)
                                        : checker));
    }

    void run(
            Execution execution, Journal.Work kind, BindPoint bindPoint, Pipeline pipeline, Execution.ShaderWork work) {
        Running command = new Running(execution, kind, ++counts[kind.ordinal()], bindPoint, pipeline);
        session.journal().count(kind);
        if (session.options().mode().isSweep()) {
            runningNames = names.computeIfAbsent(pipeline, this::announce);
        }
        CaptureScript script = null;
        List<Finding> refusals = List.of();
        try {
            Bindings bindings = execution.bindings(bindPoint, pipeline);
            if (captures != null && captures.beginCommand()) {
                script = new CaptureScript(pipeline.shaders(), bindings);
                work.describe(script);
                script.takeSnapshot();
            }
            work.run(bindings, settings);
        } catch (InvalidUsage invalid) {
            script = null;
            refusals = List.of(invalid.at(execution.entryPoint()));
        } catch (LanewiseException stopped) {
            refusals = stopped.findings().stream()
                    .map(ShaderFindings::blamingProgram)
                    .toList();
            // Only a command that is refused outright leaves nothing half done.
            if (refusals.stream().anyMatch(finding -> finding.kind() != Kind.INVALID)) {
                execution.device().lose();
            }
        }
        if (captures != null && script != null) {
            captures.writeReference(script, command.describe());
        }
        List<Fault> faults = checker == null ? List.of() : checker.drain();
        for (Fault fault : faults) {
            report(command, fault.finding().withDevice(settings.device().flags()), fault.binding(), script);
        }
        if (hazards != null) {
            CaptureScript taken = script;
            checked.add(pipeline);
            hazards.checker()
                    .shadersRan(binding -> bindPoint.describe(binding.set(), binding.binding(), binding.element()));
            hazards.drain()
                    .forEach(finding -> reportHazard(execution, finding, found -> captured(command, found, taken)));
        }
        for (Finding refusal : refusals) {
            if (faults.stream()
                    .noneMatch(fault -> fault.finding().kind() == refusal.kind()
                            && fault.finding().location().equals(refusal.location()))) {
                report(command, refusal, null, script);
            }
        }
    }

    private void report(
            Running command, Finding finding, Fault.@Nullable Binding binding, @Nullable CaptureScript script) {
        command.execution().report(finding, () -> {
            String bound = binding == null
                    ? null
                    : command.bindPoint().describe(binding.set(), binding.binding(), binding.element());
            String context = "in " + command.describe() + (bound == null ? "" : "\n" + binding + " is " + bound);
            ProgramFinding found = ShaderFindings.describe(
                    finding,
                    moduleAt(command.pipeline(), finding.location()),
                    command.pipeline().label(),
                    context);
            return captured(command, found, script);
        });
    }

    /** Writes the command for a new finding, if captures are wanted, and says so in the finding. */
    private ProgramFinding captured(Running command, ProgramFinding found, @Nullable CaptureScript script) {
        if (captures == null
                || script == null
                || found.finding().severity() == Severity.NOTE
                || session.journal().silences(found)) {
            return found;
        }
        return found.with(found.finding()
                .withRelated(
                        Location.of(command.execution().entryPoint()),
                        captures.write(script, found, command.describe())));
    }

    /** Reports what lies between commands. Its message names them, and a capture of one could not show it. */
    void reportHazard(Execution execution, Finding finding, UnaryOperator<ProgramFinding> capture) {
        execution.report(finding, () -> {
            for (Pipeline pipeline : checked) {
                ProgramModule module = moduleAt(pipeline, finding.location());
                if (module.has(finding.location())) {
                    return capture.apply(
                            ShaderFindings.describe(finding, module, pipeline.label(), "in " + execution.place()));
                }
            }
            return capture.apply(ShaderFindings.describe(finding, null, "", "in " + execution.place()));
        });
    }

    private Map<Integer, String> announce(Pipeline pipeline) {
        Map<Integer, String> byStage = new HashMap<>();
        for (PipelineShader shader : pipeline.shaders()) {
            ShaderUse use = shader.use(pipeline.label());
            session.journal().ran(use);
            byStage.put(shader.lowered().stage(), use.name());
        }
        return byStage;
    }

    private String nameOf(Lowered shader) {
        return runningNames.getOrDefault(shader.stage(), "");
    }

    private static ProgramModule moduleAt(Pipeline pipeline, Location place) {
        for (PipelineShader shader : pipeline.shaders()) {
            if (shader.module().has(place)) {
                return shader.module();
            }
        }
        return pipeline.shaders().getLast().module();
    }
}
