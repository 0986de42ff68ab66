package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Comparison;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Turns causes into findings: one for each mistake, however many axes show it. */
final class Explanations {
    private final Blame blame;
    private final DeviceRuns deviceRuns;
    private final AxisIsolation isolation;
    private final Ignores ignores;
    private final List<Diagnosis> found = new ArrayList<>();
    private boolean accounted;

    Explanations(List<Cause> causes, Blame blame, DeviceRuns deviceRuns, AxisIsolation isolation, Ignores ignores) {
        this.blame = blame;
        this.deviceRuns = deviceRuns;
        this.isolation = isolation;
        this.ignores = ignores;
        boolean ordered = causes.stream().anyMatch(cause -> cause.axis() == Axis.ORDER && blame.hasWrongResult(cause));
        causes.forEach(cause -> explain(cause, ordered));
    }

    /** Returns the findings that are not silenced. */
    List<Diagnosis> diagnoses() {
        return found.stream()
                .filter(diagnosis -> !ignores.test(diagnosis.finding()))
                .toList();
    }

    /**
     * Returns whether failed expectations are told as part of these findings. Those of the first device never are: they
     * fail without a sweep too, whatever is silenced.
     */
    boolean tellExpectations() {
        return accounted && !deviceRuns.all().getFirst().has(Kind.EXPECTATION);
    }

    /** {@code ordered} says that the order of scheduling alone makes results wrong. */
    private void explain(Cause cause, boolean ordered) {
        List<Finding> errors = blame.errors(cause);
        boolean faulty = errors.stream().anyMatch(error -> error.kind() != Kind.EXPECTATION);
        if (cause.axis() == Axis.ORDER && (faulty || isolation.racesEverywhere())) {
            return;
        }
        Blame.Trail trail = blame.follow(cause);
        if (ordered && cause.axis() != Axis.ORDER && trail.readsAtomics() && !faulty) {
            return;
        }
        // A race makes any result possible, and a fault is reported in its own right: the axis only says when.
        boolean wrong = blame.hasWrongResult(cause);
        boolean decisive = wrong && cause.axis() != Axis.ORDER && !isolation.racesEverywhere();
        accounted |= decisive;
        String what = wrong ? "the result" : "the " + errors.getFirst().kind().id() + " error";
        Finding finding = Wording.finding(cause, trail, decisive ? Severity.ERROR : Severity.NOTE, what);
        add(cause, trail, withOutcome(finding, cause, trail));
        if (cause.partial() && !ignores.test(finding)) {
            found.add(Diagnosis.of(Wording.unfilled(cause, finding)));
        }
    }

    /** Adds what came out wrong. */
    private Finding withOutcome(Finding finding, Cause cause, Blame.Trail trail) {
        Comparison.Mismatch mismatch = cause.evidence().mismatch;
        Device reference = deviceRuns.reference();
        if (mismatch != null && reference != null && trail.store() == null) {
            return finding.withRelated(
                    Location.of(finding.location().file()), mismatch.message() + " with " + reference.flags());
        }
        return blame.errors(cause).stream()
                .filter(error ->
                        error.kind() == Kind.EXPECTATION && finding.severity() == Severity.ERROR && tellExpectations())
                .findFirst()
                .map(error -> finding.withRelated(error.location(), error.message()))
                .orElse(finding);
    }

    private void add(Cause cause, Blame.Trail trail, Finding finding) {
        for (Diagnosis diagnosis : found) {
            Finding earlier = diagnosis.finding();
            boolean covers = earlier.severity().compareTo(finding.severity()) <= 0;
            // The same mistake often looks worst at another of its lines from another axis.
            boolean same = earlier.location().equals(finding.location())
                    || earlier.related().stream()
                            .anyMatch(place -> place.location().equals(finding.location()));
            if (covers && earlier.kind() == finding.kind() && (same || cause.partial())) {
                return;
            } else if (covers && same && !ignores.test(earlier)) {
                found.add(Diagnosis.of(Wording.also(cause, trail, finding)));
                return;
            }
        }
        Set<Integer> involved = trail.store() == null ? Set.of() : trail.store().invocations();
        SweptShader stage = trail.stage();
        LaneMap lanes =
                stage != null && stage.hasWorkgroups() && !involved.isEmpty() ? stage.lanes(cause.failing()) : null;
        found.add(new Diagnosis(finding, lanes, involved, trail.pictures()));
    }
}
