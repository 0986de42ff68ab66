package dev.lanewise.sweep;

import dev.lanewise.sweep.suspects.Rank;
import dev.lanewise.sweep.suspects.Repair;
import dev.lanewise.sweep.suspects.Suspect;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Tests the suspects that are hard-coded numbers, as a 32 may be a subgroup's size or anything else. Each is given the value
 * that it would have on the failing device, and the device is run again.
 */
final class RepairSearch {
    /** Bounds the runs, which are at most one more than twice this. */
    private static final int MAX_TESTED = 8;

    private final Cause cause;
    private final DeviceRuns deviceRuns;
    private final AxisIsolation isolation;
    private boolean tried;

    RepairSearch(Cause cause, DeviceRuns deviceRuns, AxisIsolation isolation) {
        this.cause = cause;
        this.deviceRuns = deviceRuns;
        this.isolation = isolation;
    }

    /** Promotes the numbers whose repair ends the failure and drops the others. If none does, none stays a prime suspect. */
    List<Suspect> rerank(List<Suspect> suspects) {
        List<Repair> repairs = suspects.stream()
                .map(Suspect::repair)
                .filter(Objects::nonNull)
                .distinct()
                .limit(MAX_TESTED)
                .toList();
        List<Repair> cure = cure(repairs);
        List<Suspect> ranked = new ArrayList<>();
        for (Suspect suspect : suspects) {
            Repair repair = suspect.repair();
            if (repair != null && cure.contains(repair)) {
                ranked.add(suspect.withRank(Rank.CONFIRMED));
            } else if (repair == null || cure.isEmpty()) {
                boolean doubted = repair != null && tried && suspect.rank().compareTo(Rank.RESEMBLANCE) < 0;
                ranked.add(doubted ? suspect.withRank(Rank.RESEMBLANCE) : suspect);
            }
        }
        return ranked;
    }

    /** Returns some of the repairs that together end the failure, or none. */
    private List<Repair> cure(List<Repair> repairs) {
        for (Repair repair : repairs) {
            if (passesWith(List.of(repair))) {
                return List.of(repair);
            }
        }
        if (repairs.size() > 1 && passesWith(repairs)) {
            return repairs;
        }
        for (Repair spared : repairs.size() > 2 ? repairs : List.<Repair>of()) {
            List<Repair> others =
                    repairs.stream().filter(repair -> !repair.equals(spared)).toList();
            if (passesWith(others)) {
                return others;
            }
        }
        return List.of();
    }

    private boolean passesWith(List<Repair> repairs) {
        DeviceOutcome outcome = deviceRuns.withRepairs(cause.failing(), repairs);
        tried |= outcome != null;
        return outcome != null && isolation.passes(outcome);
    }
}
