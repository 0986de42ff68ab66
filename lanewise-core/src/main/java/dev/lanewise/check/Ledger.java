package dev.lanewise.check;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Counts faults by their cause, and keeps the first of each. */
final class Ledger {
    /** The most further lines that one race lists. */
    private static final int MOST_LINES = 8;

    private static final class Entry {
        final Cause cause;
        final long run;
        final Fault first;
        long count;

        Entry(Cause cause, long run, Fault first) {
            this.cause = cause;
            this.run = run;
            this.first = first;
        }
    }

    private final Map<Cause, Entry> entries = new LinkedHashMap<>();
    private boolean misaddressed;

    /** Notes that a value from an inactive lane or a helper has been used as an address, so that accesses may collide by chance. */
    void misaddressed() {
        misaddressed = true;
    }

    /** Counts occurrences in the run with this number, and returns the first fault of their cause. */
    Fault add(Cause cause, long run, long count, Supplier<Fault> fault) {
        Entry entry = entries.get(cause);
        if (entry == null) {
            entry = new Entry(cause, run, fault.get());
            entries.put(cause, entry);
        }
        entry.count += count;
        return entry.first;
    }

    /** Adds what the batches of one command have found, as if they had run in order, but for what follows from another fault. */
    void addCommand(List<Ledger> batches) {
        List<Entry> found = new ArrayList<>();
        batches.forEach(batch -> found.addAll(batch.entries.values()));
        found.sort(Comparator.comparingLong(entry -> entry.run));
        Set<Kind> kinds = new HashSet<>();
        Set<String> raced = new HashSet<>();
        for (Entry entry : found) {
            if (!entry.cause.isClue()) {
                kinds.add(entry.cause.kind());
            }
            if (entry.cause.kind() == Kind.DATA_RACE && entry.cause.severity() == Severity.ERROR) {
                raced.add(entry.cause.variable());
            }
        }
        boolean stray = batches.stream().anyMatch(batch -> batch.misaddressed);
        for (Entry entry : found) {
            if (!follows(entry.cause, kinds, raced) && !(stray && entry.cause.kind() == Kind.DATA_RACE)) {
                add(entry.cause, 0, entry.count, () -> entry.first);
            }
        }
    }

    private static boolean follows(Cause cause, Set<Kind> kinds, Set<String> raced) {
        boolean diverged = kinds.contains(Kind.BARRIER_DIVERGENCE);
        return switch (cause.kind()) {
            case DATA_RACE -> diverged || (cause.severity() == Severity.WARNING && raced.contains(cause.variable()));
            case UNINITIALIZED -> diverged || raced.contains(cause.variable());
            case INACTIVE_LANE -> diverged;
            // Helpers that were stopped leave their quads incomplete.
            case DERIVATIVE -> kinds.contains(Kind.HELPER_INVOCATION);
            default -> false;
        };
    }

    /** Returns a fault for each cause, in the order of the source. Races on one variable that share a line are one. */
    List<Fault> faults() {
        List<Entry> rest = new ArrayList<>(entries.values());
        rest.removeIf(entry -> entry.cause.isClue());
        List<Fault> faults = new ArrayList<>();
        while (!rest.isEmpty()) {
            Entry entry = rest.removeFirst();
            Finding finding = entry.first.finding().withCount(entry.count);
            if (entry.cause.kind() == Kind.DATA_RACE) {
                finding = absorb(entry.cause, finding, rest);
            }
            faults.add(new Fault(finding, entry.first.participants()));
        }
        faults.sort(
                Comparator.comparing((Fault fault) -> fault.finding().location().file())
                        .thenComparingInt(fault -> fault.finding().location().line()));
        return faults;
    }

    List<Fault> clues() {
        return entries.values().stream()
                .filter(entry -> entry.cause.isClue())
                .map(entry -> entry.first)
                .toList();
    }

    private static Finding absorb(Cause race, Finding first, List<Entry> rest) {
        Finding finding = first;
        Set<Location> lines = new HashSet<>(List.of(race.place(), race.other()));
        for (int n = 0; n < rest.size(); n++) {
            Cause cause = rest.get(n).cause;
            if (cause.kind() == race.kind()
                    && cause.severity() == race.severity()
                    && cause.variable().equals(race.variable())
                    && (lines.contains(cause.place()) || lines.contains(cause.other()))) {
                finding = finding.withCount(finding.count() + rest.remove(n).count);
                for (Location line : List.of(cause.other(), cause.place())) {
                    if (lines.add(line) && finding.related().size() <= MOST_LINES) {
                        finding = finding.withRelated(line, "this access races with them too");
                    }
                }
                n = -1;
            }
        }
        return finding;
    }
}
