package dev.lanewise.sweep;

import dev.lanewise.check.Checker;
import dev.lanewise.device.Device;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the findings that the user has silenced: by their kind, or by a comment at one of their places. */
public final class Ignores {
    /** The kinds that a shader may show on purpose. */
    public static final Set<Kind> SILENCEABLE = Collections.unmodifiableSet(EnumSet.complementOf(
            EnumSet.of(Kind.INVALID, Kind.EXPECTATION, Kind.TIMEOUT, Kind.INPUT, Kind.UNSUPPORTED)));

    private static final Pattern COMMENT = Pattern.compile("(?://|/\\*|;)\\s*+lanewise:\\s*+ignore\\s([-\\w,\\s]*+)");

    private final Set<Kind> kinds;
    private final Function<Location, @Nullable String> lines;

    /** {@code lines} gives the text of a line of source, or null if there is none. */
    public Ignores(Collection<Kind> kinds, Function<Location, @Nullable String> lines) {
        this.kinds = Set.copyOf(kinds);
        this.lines = lines;
    }

    /** Returns what the comments in a module's own copy of its source silence. */
    public static Ignores embeddedIn(SpirvModule module) {
        return new Ignores(List.of(), place -> {
            List<String> lines =
                    module.sources().getOrDefault(place.file(), "").lines().toList();
            // The compiler may put notes of its own first, and then starts the count again.
            int line = lines.indexOf("#line 1") + place.line();
            return line < lines.size() ? lines.get(line) : null;
        });
    }

    /** Returns whether a kind is left out wherever it occurs. */
    boolean silencesAll(Kind kind) {
        return kinds.contains(kind);
    }

    public boolean test(Finding finding) {
        Kind kind = finding.kind();
        return SILENCEABLE.contains(kind)
                && (kinds.contains(kind)
                        || silences(finding.location(), kind)
                        || finding.related().stream().anyMatch(related -> silences(related.location(), kind)));
    }

    /**
     * Returns what a checker found in a run, then the run's own findings, without repeats and without the silenced. One
     * that stopped the run stays, as the run is not a pass.
     */
    public List<Finding> merge(Checker checker, List<Finding> own, Device device) {
        List<Finding> merged = new ArrayList<>();
        Set<DeviceOutcome.Symptom> seen = new HashSet<>();
        for (Finding finding : checker.findings()) {
            if (!test(finding)) {
                merged.add(finding.withDevice(device.flags()));
                seen.add(DeviceOutcome.Symptom.of(finding));
            }
        }
        own.stream()
                .filter(finding -> !seen.contains(DeviceOutcome.Symptom.of(finding)))
                .forEach(merged::add);
        return merged;
    }

    /** A comment counts for its own line and, if it has the line to itself, for the next. */
    private boolean silences(Location place, Kind kind) {
        return place.line() > 0
                && (names(lines.apply(place), kind, false)
                        || (place.line() > 1
                                && names(lines.apply(new Location(place.file(), place.line() - 1)), kind, true)));
    }

    private static boolean names(@Nullable String line, Kind kind, boolean alone) {
        Matcher comment = COMMENT.matcher(line == null ? "" : line.strip());
        return (alone ? comment.lookingAt() : comment.find())
                && List.of(comment.group(1).split("[,\\s]+", -1)).contains(kind.id());
    }
}
