package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.device.Device;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.outputs.Comparison;
import dev.lanewise.sweep.outputs.Trial;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one device showed, without its buffers. */
final class DeviceOutcome {
    /** What two findings share if they have the same cause, on whichever devices. */
    record Symptom(
            Kind kind,
            Severity severity,
            Set<Location> places,
            @Nullable String limit) {
        /** The outputs are not the reference's. */
        static final Symptom DIFFERS = new Symptom(Kind.EXPECTATION, Severity.ERROR, Set.of(), null);

        static Symptom of(Finding finding) {
            Set<Location> places = new HashSet<>();
            // Which of several nested loops is running when time is up is chance.
            if (finding.kind() != Kind.TIMEOUT) {
                places.add(finding.location());
            }
            if (finding.kind() == Kind.DATA_RACE && !finding.related().isEmpty()) {
                places.add(finding.related().getFirst().location());
            }
            return new Symptom(
                    finding.kind(),
                    finding.severity(),
                    places,
                    finding.kind() == Kind.DEVICE_LIMIT ? finding.rule() : null);
        }

        boolean isError() {
            return severity == Severity.ERROR;
        }
    }

    final Device device;
    final Map<Symptom, Fault> faults = new LinkedHashMap<>();
    /** Kept only by the first device on which an expectation fails. */
    List<Trial.Picture> pictures = List.of();

    /** What may explain a failed expectation, where no check has found an error. */
    List<Fault> clues = List.of();

    Comparison.@Nullable Mismatch mismatch;

    DeviceOutcome(Device device) {
        this.device = device;
    }

    void add(Fault fault) {
        faults.putIfAbsent(Symptom.of(fault.finding()), fault);
    }

    /** Returns the symptoms that fail the device. */
    Set<Symptom> errors() {
        Set<Symptom> errors = new HashSet<>(faults.keySet());
        errors.removeIf(symptom -> !symptom.isError());
        if (mismatch != null) {
            errors.add(Symptom.DIFFERS);
        }
        return errors;
    }

    boolean has(Kind kind) {
        return faults.keySet().stream().anyMatch(symptom -> symptom.kind() == kind && symptom.isError());
    }

    boolean onlyFailsExpectations() {
        return isFaulty() && errors().stream().allMatch(symptom -> symptom.kind() == Kind.EXPECTATION);
    }

    /** Returns what the failed expectations say, which includes the first values that they found. */
    List<String> outcome() {
        return faults.values().stream()
                .map(Fault::finding)
                .filter(finding -> finding.kind() == Kind.EXPECTATION)
                .map(Finding::message)
                .toList();
    }

    /** Returns whether a check, a rule or the clock found an error, so that the outputs mean little. */
    boolean isFaulty() {
        return faults.keySet().stream().anyMatch(Symptom::isError);
    }
}
