package dev.lanewise.check;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts faults by their cause, and keeps the first of each. */
final class FaultLog {
    /** The most further lines that one race lists. */
    private static final int MOST_LINES = 8;

    private static final class Entry {
        final Cause cause;
        long rank;
        Fault first;
        long count;

        Entry(Cause cause, long rank, Fault first) {
            this.cause = cause;
            this.rank = rank;
            this.first = first;
        }
    }

    private final Map<Cause, Entry> entries = new LinkedHashMap<>();
    private @Nullable Entry last;
    private boolean misaddressed;

    /** Notes that a value from an inactive lane or a helper has been used as an address, so that accesses may collide by chance. */
    void misaddressed() {
        misaddressed = true;
    }

    /** Counts occurrences, and returns the first fault of their cause: the earliest of those with the lowest rank. */
    @SuppressWarnings("ReferenceEquality") // A check that reports lane after lane passes one object.
    Fault add(Cause cause, long rank, long count, Supplier<Fault> fault) {
        Entry entry = last != null && last.cause == cause ? last : entries.get(cause.key());
        if (entry == null) {
            entry = new Entry(cause, rank, placed(fault.get(), cause));
            entries.put(cause.key(), entry);
        } else if (rank < entry.rank) {
            entry.rank = rank;
            entry.first = placed(fault.get(), cause);
        }
        last = entry;
        entry.count += count;
        return entry.first;
    }

    private static Fault placed(Fault fault, Cause cause) {
        return fault.origins().isEmpty() ? fault.at(cause.place()) : fault;
    }

    /** Adds what the batches of one command have found, as if they had run in order, but for what follows from another fault. */
    void addCommand(List<FaultLog> batches) {
        List<Entry> found = new ArrayList<>();
        batches.forEach(batch -> found.addAll(batch.entries.values()));
        found.sort(Comparator.comparingLong(entry -> entry.rank));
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

    /** Returns a fault for each cause, in the order of the source. RaceReports on one variable that share a line are one. */
    List<Fault> faults() {
        List<Entry> rest = new ArrayList<>(entries.values());
        rest.removeIf(entry -> entry.cause.isClue());
        List<Fault> faults = new ArrayList<>();
        while (!rest.isEmpty()) {
            Entry entry = rest.removeFirst();
            Fault fault = entry.first.withFinding(entry.first.finding().withCount(entry.count));
            faults.add(entry.cause.kind() == Kind.DATA_RACE ? absorb(entry.cause.key(), fault, rest) : fault);
        }
        faults.sort(
                Comparator.comparing((Fault fault) -> fault.finding().location().file())
                        .thenComparingInt(fault -> fault.finding().location().line()));
        return faults;
    }

    void clear() {
        entries.clear();
        last = null;
    }

    List<Fault> clues() {
        return entries.values().stream()
                .filter(entry -> entry.cause.isClue())
                .map(entry -> entry.first)
                .toList();
    }

    private static Fault absorb(Cause race, Fault first, List<Entry> rest) {
        Fault fault = first;
        Set<Origin> places = new HashSet<>(List.of(race.place(), race.other()));
        for (int n = 0; n < rest.size(); n++) {
            Cause cause = rest.get(n).cause;
            if (cause.kind() == race.kind()
                    && cause.severity() == race.severity()
                    && cause.variable().equals(race.variable())
                    && (places.contains(Cause.key(cause.place())) || places.contains(Cause.key(cause.other())))) {
                fault = fault.withFinding(
                        fault.finding().withCount(fault.finding().count() + rest.remove(n).count));
                for (Origin place : List.of(cause.other(), cause.place())) {
                    if (places.add(Cause.key(place))
                            && fault.finding().related().size() <= MOST_LINES) {
                        fault = fault.withRelated(place, "this access races with them too");
                    }
                }
                n = -1;
            }
        }
        return fault;
    }
}
