package dev.lanewise.driver.session;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The options and findings of this process. The same cause, however often it occurs, is one finding with a count. */
public final class Session {
    /** Further causes are counted as one. */
    public static final int MAX_FINDINGS = 2000;

    private static final Pattern NUMBER = Pattern.compile("0x\\p{XDigit}+|\\d+");

    /** Findings at a line share a cause whatever they say; others, if they differ only in numbers. */
    public record Cause(
            Kind kind, Severity severity, @Nullable String rule, Location location, String wording) {
        public static Cause of(Finding finding) {
            String wording = finding.location().line() > 0
                    ? ""
                    : NUMBER.matcher(finding.message()).replaceAll("");
            return new Cause(finding.kind(), finding.severity(), finding.rule(), finding.location(), wording);
        }
    }

    private static final class Tally {
        final @Nullable LongConsumer counter;
        long count;

        Tally(@Nullable LongConsumer counter) {
            this.counter = counter;
        }
    }

    private final DriverOptions options;
    private final Journal journal;
    private final Map<Cause, Tally> tallies = new HashMap<>();

    public Session(DriverOptions options, Journal journal) {
        this.options = options;
        this.journal = journal;
    }

    public DriverOptions options() {
        return options;
    }

    public Journal journal() {
        return journal;
    }

    /** Reports a finding about a call. Returns whether it is an error that the user has not silenced. */
    public boolean report(Finding finding) {
        return report(finding, () -> ProgramFinding.of(finding));
    }

    /** The same, with {@code described} asked for the finding in full only if its cause is new. */
    public synchronized boolean report(Finding finding, Supplier<ProgramFinding> described) {
        Cause cause = Cause.of(finding);
        Tally tally = tallies.get(cause);
        if (tally == null && tallies.size() >= MAX_FINDINGS) {
            Finding rest = Finding.of(
                    finding.kind(),
                    finding.severity(),
                    Location.of("program"),
                    "findings past the limit of " + MAX_FINDINGS + " causes are only counted");
            tally = tallies.computeIfAbsent(Cause.of(rest), _ -> new Tally(journal.add(ProgramFinding.of(rest))));
        } else if (tally == null) {
            tally = new Tally(journal.add(described.get()));
            tallies.put(cause, tally);
        }
        tally.count += finding.count();
        if (tally.counter == null) {
            return false;
        }
        tally.counter.accept(tally.count);
        return finding.severity() == Severity.ERROR;
    }

    /** Reports what ended a call or a command. */
    public void reportFailure(String entryPoint, Throwable failure) {
        if (failure instanceof InvalidUsage invalid) {
            report(invalid.at(entryPoint));
        } else {
            journal.explain(entryPoint, failure).forEach(this::report);
        }
    }
}
