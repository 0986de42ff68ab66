package dev.lanewise.mesh;

import dev.lanewise.pipeline.Observer;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rules that one command has broken without being stopped. They are only looked for if its observer wants them. */
final class RuleViolations implements AutoCloseable {
    private static final class Tally {
        final Finding first;
        long count;

        Tally(Finding first) {
            this.first = first;
        }
    }

    private final @Nullable Observer observer;
    private final @Nullable Consumer<Finding> reporter;
    private final Map<List<Object>, Tally> tallies = new LinkedHashMap<>();

    RuleViolations(Settings settings) {
        this.observer = settings.observer();
        this.reporter = observer == null ? null : observer.reporter();
    }

    boolean wanted() {
        return reporter != null;
    }

    /** Counts a violation. Of those with the same cause and place, only the first is put into words. */
    synchronized void add(String cause, Location where, Function<Location, Finding> finding) {
        tallies.computeIfAbsent(List.of(cause, where), _ -> new Tally(finding.apply(where))).count++;
    }

    /** Ends the command. */
    @Override
    public synchronized void close() {
        if (reporter != null) {
            for (Tally tally : tallies.values()) {
                reporter.accept(tally.first.withCount(tally.count));
            }
        }
        if (observer != null) {
            observer.commandEnded();
        }
    }
}
