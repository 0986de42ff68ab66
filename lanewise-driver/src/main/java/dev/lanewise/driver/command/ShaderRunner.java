package dev.lanewise.driver.command;

import dev.lanewise.check.Checker;
import dev.lanewise.check.Fault;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.pipeline.Pipeline;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.pipeline.ShaderFindings;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.stores.DigestRecorder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** Runs one device's dispatches and draws, under the checks if they are on, and says where each finding arose. */
final class ShaderRunner {
    private final Session session;
    private final @Nullable Checker checker;
    private final Settings settings;
    private final long[] counts = new long[Journal.Work.values().length];

    /** In a sweep, the names that the journal knows each pipeline's shaders by, keyed by execution model. */
    private final Map<Pipeline, Map<Integer, String>> names = new WeakHashMap<>();

    private Map<Integer, String> running = Map.of();

    ShaderRunner(LogicalDevice device) {
        this.session = device.session();
        this.checker = session.options().check() ? new Checker() : null;
        this.settings = session.options()
                .settings()
                .withPrinter(session.journal()::print)
                .withObserver(
                        session.options().mode() == DriverOptions.Mode.RECORD
                                ? new DigestRecorder(this::nameOf, session.journal()::stored)
                                : checker);
    }

    void run(
            Execution execution, Journal.Work kind, BindPoint bindPoint, Pipeline pipeline, Execution.ShaderWork work) {
        counts[kind.ordinal()]++;
        session.journal().count(kind);
        if (session.options().mode().isSweep()) {
            running = names.computeIfAbsent(pipeline, this::announce);
        }
        List<Fault> faults = new ArrayList<>();
        List<Finding> refusals = List.of();
        try {
            work.run(execution.bindings(bindPoint, pipeline), settings);
        } catch (InvalidUsage invalid) {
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
        if (checker != null) {
            faults.addAll(checker.drain());
        }
        for (Fault fault : faults) {
            report(
                    execution,
                    kind,
                    bindPoint,
                    pipeline,
                    fault.finding().withDevice(settings.device().flags()),
                    fault.binding());
        }
        for (Finding refusal : refusals) {
            if (faults.stream()
                    .noneMatch(fault -> fault.finding().kind() == refusal.kind()
                            && fault.finding().location().equals(refusal.location()))) {
                report(execution, kind, bindPoint, pipeline, refusal, null);
            }
        }
    }

    private void report(
            Execution execution,
            Journal.Work kind,
            BindPoint bindPoint,
            Pipeline pipeline,
            Finding finding,
            Fault.@Nullable Binding binding) {
        execution.report(finding, () -> {
            String label = pipeline.label();
            String context = "in " + kind.name().toLowerCase(Locale.ROOT) + " " + counts[kind.ordinal()] + ", with "
                    + (label.isEmpty() ? pipeline.toString() : "pipeline `" + label + "`") + ", in "
                    + execution.place();
            String bound =
                    binding == null ? null : bindPoint.describe(binding.set(), binding.binding(), binding.element());
            if (binding != null && bound != null) {
                context += "\nset " + binding.set() + ", binding " + binding.binding() + " is " + bound;
            }
            return ShaderFindings.describe(finding, moduleAt(pipeline, finding.location()), label, context);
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
        return running.getOrDefault(shader.stage(), "");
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
