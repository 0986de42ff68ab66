package dev.lanewise.sweep;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Trial;
import dev.lanewise.sweep.stores.DifferingStore;
import dev.lanewise.sweep.suspects.DependenceGraph;
import dev.lanewise.sweep.suspects.Slice;
import dev.lanewise.sweep.suspects.Suspect;
import dev.lanewise.sweep.suspects.Suspects;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a cause to the lines behind it. */
final class Blame {
    /** Stores and faults that are followed back, for one cause. */
    private static final int MAX_LEADS = 8;

    /** The lines of one shader that are behind a store, a fault or, failing those, anything. Of a program no shader may be at hand. */
    record Trail(
            @Nullable SweptShader stage,
            List<Suspect> suspects,
            @Nullable DifferingStore store,
            boolean readsAtomics,
            List<Trial.Picture> pictures) {
        Trail withSuspects(List<Suspect> others) {
            return new Trail(stage, others, store, readsAtomics, pictures);
        }
    }

    private final Runner runner;
    private final DeviceRuns deviceRuns;
    private final AxisIsolation isolation;
    private final IdentityHashMap<Lowered, DependenceGraph> graphs = new IdentityHashMap<>();

    Blame(Runner runner, DeviceRuns deviceRuns, AxisIsolation isolation) {
        this.runner = runner;
        this.deviceRuns = deviceRuns;
        this.isolation = isolation;
    }

    /** Returns the errors of a cause's failing device that not every device has. */
    List<Finding> errors(Cause cause) {
        return cause.evidence().faults.entrySet().stream()
                .filter(entry -> entry.getKey().isError() && !isolation.isEverywhere(entry.getKey()))
                .map(entry -> entry.getValue().finding())
                .toList();
    }

    boolean hasWrongResult(Cause cause) {
        return cause.evidence().mismatch != null
                || errors(cause).stream().anyMatch(error -> error.kind() == Kind.EXPECTATION);
    }

    Trail follow(Cause cause) {
        List<Location> faults = errors(cause).stream()
                .filter(error -> error.kind() != Kind.EXPECTATION)
                .limit(MAX_LEADS)
                .flatMap(error -> Stream.concat(
                        Stream.of(error.location()), error.related().stream().map(Finding.Related::location)))
                .toList();
        boolean wrong = hasWrongResult(cause) || cause.evidence().onlyFailsExpectations();
        Runner.Divergence divergence = wrong && !cause.evidence().has(Kind.TIMEOUT)
                ? deviceRuns.diverge(cause)
                : new Runner.Divergence(List.of(), List.of());
        List<Trial.Picture> pictures = divergence.pictures();
        List<Supplier<Trail>> leads = new ArrayList<>();
        for (DifferingStore store :
                divergence.stores().stream().limit(MAX_LEADS).toList()) {
            List<Location> lines =
                    Stream.concat(Stream.of(store.location()), faults.stream()).toList();
            leads.add(() -> trail(cause, stageOf(store.shader()), lines, store, pictures));
        }
        List<SweptShader> shaders = runner.shaders();
        shaders.forEach(stage -> leads.add(() -> trail(cause, stage, faults, null, pictures)));
        shaders.forEach(stage -> leads.add(() -> trail(cause, stage, null, null, pictures)));
        Trail trail = leads.stream()
                .map(Supplier::get)
                .filter(lead -> cause.axis() == Axis.ORDER
                        || cause.axis() == Axis.PRECISION
                        || !lead.suspects().isEmpty())
                .findFirst()
                .orElseGet(() -> leads.isEmpty()
                        ? new Trail(null, List.of(), null, false, pictures)
                        : leads.getFirst().get());
        List<Suspect> tested = new RepairSearch(cause, deviceRuns, isolation).rerank(trail.suspects());
        return new Trail(trail.stage(), Suspects.byLine(tested), trail.store(), trail.readsAtomics(), pictures);
    }

    /** A draw runs a fragment shader as its device's kind of discard has rewritten it. */
    private SweptShader stageOf(Lowered shader) {
        SubgroupControl control = runner.shaders().stream()
                .filter(stage -> stage.shader()
                        .program()
                        .origin()
                        .equals(shader.program().origin()))
                .map(SweptShader::control)
                .findFirst()
                .orElse(SubgroupControl.NONE);
        return new SweptShader(shader, control);
    }

    /** Slices a stage at some lines, or takes all of it for null. */
    private Trail trail(
            Cause cause,
            SweptShader stage,
            @Nullable List<Location> lines,
            @Nullable DifferingStore store,
            List<Trial.Picture> pictures) {
        DependenceGraph graph = graphs.computeIfAbsent(stage.shader(), DependenceGraph::new);
        Slice slice = new Slice(
                graph,
                lines == null
                        ? graph.everything()
                        : lines.stream()
                                .flatMap(line -> graph.at(line).stream())
                                .toList());
        return new Trail(
                stage,
                Suspects.of(slice, cause.contrast(), stage, runner::line),
                store,
                slice.readsAtomics(),
                pictures);
    }
}
