package dev.lanewise.sweep;

import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Image;
import dev.lanewise.ir.Operation;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Subject.Stage;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a cause to the lines behind it. */
final class Blame {
    /** Stores and faults that are followed back, for one cause. */
    private static final int MAX_LEADS = 8;

    /** The lines of one shader that are behind a store, a fault or, failing those, anything. */
    record Trail(
            Stage stage,
            List<Suspect> suspects,
            @Nullable FirstStore store,
            boolean readsAtomics,
            List<Trial.Picture> pictures) {}

    private final Subject subject;
    private final Trials trials;
    private final Reduction reduction;
    private final Tolerance tolerance;
    private final IdentityHashMap<Lowered, Dependences> graphs = new IdentityHashMap<>();

    Blame(Subject subject, Trials trials, Reduction reduction, Tolerance tolerance) {
        this.subject = subject;
        this.trials = trials;
        this.reduction = reduction;
        this.tolerance = tolerance;
    }

    /** Returns the errors of a cause's failing device that not every device has. */
    List<Finding> errors(Cause cause) {
        return cause.evidence().faults.entrySet().stream()
                .filter(entry -> entry.getKey().isError() && !reduction.isEverywhere(entry.getKey()))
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
        List<Trial.Picture> pictures = new ArrayList<>();
        boolean wrong = hasWrongResult(cause) || cause.evidence().onlyFailsExpectations();
        List<FirstStore> stores = wrong && !cause.evidence().has(Kind.TIMEOUT) ? stores(cause, pictures) : List.of();
        List<Trail> trails = new ArrayList<>();
        for (FirstStore store : stores.subList(0, Math.min(MAX_LEADS, stores.size()))) {
            List<Location> lines =
                    Stream.concat(Stream.of(store.location()), faults.stream()).toList();
            trails.add(trail(cause, stageOf(store.shader()), lines, store, pictures));
        }
        subject.stages().forEach(stage -> trails.add(trail(cause, stage, faults, null, pictures)));
        subject.stages().forEach(stage -> trails.add(trail(cause, stage, null, null, pictures)));
        return trails.stream()
                .filter(trail -> cause.axis() == Axis.ORDER || !trail.suspects().isEmpty())
                .findFirst()
                .orElse(trails.getFirst());
    }

    private List<FirstStore> stores(Cause cause, List<Trial.Picture> pictures) {
        Recorder failing = new Recorder();
        Recorder passing = new Recorder();
        Trial bad = trials.rerun(cause.failing(), failing);
        Trial good = trials.rerun(cause.passing(), passing);
        List<Storage> wrong = new ArrayList<>(bad.wrong());
        pictures.addAll(bad.pictures());
        Comparison.Mismatch mismatch = trials.comparison().compare(bad, good);
        if (mismatch != null) {
            Trial.Output output = bad.outputs().get(mismatch.output());
            wrong.add(output.storage());
            Image ours = output.image();
            Image theirs = good.outputs().get(mismatch.output()).image();
            if (ours != null && theirs != null) {
                pictures.add(new Trial.Picture(
                        output.name() + " with " + cause.axis().flag(cause.passing()), theirs));
                pictures.add(new Trial.Picture(
                        output.name() + " with " + cause.axis().flag(cause.failing()), ours));
                pictures.add(new Trial.Picture(
                        "where they differ", trials.comparison().difference(output, ours, theirs)));
            }
        }
        // Of an image or an attachment the recorder knows only which line differs; the comparison knows the texel.
        return FirstStore.find(failing, passing, wrong, tolerance).stream()
                .map(store -> mismatch != null && store.invocations().isEmpty()
                        ? new FirstStore(store.shader(), store.location(), mismatch.message(), Set.of())
                        : store)
                .toList();
    }

    /** A draw runs a fragment shader as its device's kind of discard has rewritten it. */
    private Stage stageOf(Lowered shader) {
        SubgroupControl control = subject.stages().stream()
                .filter(stage -> stage.shader()
                        .program()
                        .origin()
                        .equals(shader.program().origin()))
                .map(Stage::control)
                .findFirst()
                .orElse(SubgroupControl.NONE);
        return new Stage(shader, control);
    }

    /** Slices a stage at some lines, or takes all of it for null. */
    private Trail trail(
            Cause cause,
            Stage stage,
            @Nullable List<Location> lines,
            @Nullable FirstStore store,
            List<Trial.Picture> pictures) {
        Dependences graph = graphs.computeIfAbsent(stage.shader(), Dependences::new);
        Slice slice = new Slice(
                graph,
                lines == null
                        ? graph.everything()
                        : lines.stream()
                                .flatMap(line -> graph.at(line).stream())
                                .toList());
        boolean readsAtomics = slice.instructions.stream()
                .anyMatch(in -> in.operation() instanceof Operation.Atomic && slice.needs(in.result()));
        return new Trail(stage, Suspects.of(slice, cause, stage, subject), store, readsAtomics, pictures);
    }
}
