package dev.lanewise.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One thing that is wrong, or worth knowing, about a shader or its input. Immutable. */
public final class Finding {
    /**
     * A second place that explains a finding.
     *
     * @param location where it is
     * @param message what happens there
     */
    public record Related(Location location, String message) {}

    private record Detail(
            @Nullable String rule,
            @Nullable String device,
            @Nullable String help,
            long count) {}

    private final Kind kind;
    private final Severity severity;
    private final Location location;
    private final String message;
    private final List<Related> related;
    private final Detail detail;

    private Finding(
            Kind kind, Severity severity, Location location, String message, List<Related> related, Detail detail) {
        this.kind = kind;
        this.severity = severity;
        this.location = location;
        this.message = message;
        this.related = related;
        this.detail = detail;
    }

    /** Returns a finding that occurred once. */
    public static Finding of(Kind kind, Severity severity, Location location, String message) {
        return new Finding(kind, severity, location, message, List.of(), new Detail(null, null, null, 1));
    }

    /** Returns a finding that fails the run. */
    public static Finding error(Kind kind, Location location, String message) {
        return of(kind, Severity.ERROR, location, message);
    }

    /** Returns what the finding is about. */
    public Kind kind() {
        return kind;
    }

    /** Returns whether it fails the run. */
    public Severity severity() {
        return severity;
    }

    /** Returns where the fault is. */
    public Location location() {
        return location;
    }

    /** Returns what is wrong, in words. The wording may change between releases. */
    public String message() {
        return message;
    }

    /** Returns the other places involved. */
    public List<Related> related() {
        return related;
    }

    /** Returns the VUID of the broken rule, if there is one. */
    public @Nullable String rule() {
        return detail.rule;
    }

    /** Returns the command-line flags of a device that shows the fault, if it was found by running. */
    public @Nullable String device() {
        return detail.device;
    }

    /** Returns the usual fix, if there is one. */
    public @Nullable String help() {
        return detail.help;
    }

    /** Returns how often the fault occurred. */
    public long count() {
        return detail.count;
    }

    /** Returns a copy with one more related place. */
    public Finding withRelated(Location place, String what) {
        List<Related> more = new ArrayList<>(related);
        more.add(new Related(place, what));
        return new Finding(kind, severity, location, message, List.copyOf(more), detail);
    }

    /** Returns a copy that names a VUID. */
    public Finding withRule(String rule) {
        return with(new Detail(rule, detail.device, detail.help, detail.count));
    }

    /** Returns a copy that names a device by its flags. */
    public Finding withDevice(String device) {
        return with(new Detail(detail.rule, device, detail.help, detail.count));
    }

    /** Returns a copy that suggests a fix. */
    public Finding withHelp(String help) {
        return with(new Detail(detail.rule, detail.device, help, detail.count));
    }

    /** Returns a copy that occurred {@code count} times. */
    public Finding withCount(long count) {
        return with(new Detail(detail.rule, detail.device, detail.help, count));
    }

    private Finding with(Detail changed) {
        return new Finding(kind, severity, location, message, related, changed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Finding that
                && kind == that.kind
                && severity == that.severity
                && location.equals(that.location)
                && message.equals(that.message)
                && related.equals(that.related)
                && detail.equals(that.detail);
    }

    @Override
    public int hashCode() {
        return Objects.hash(kind, severity, location, message, related, detail);
    }

    @Override
    public String toString() {
        return location + ": " + severity.name().toLowerCase(Locale.ROOT) + "[" + kind.id() + "]: " + message;
    }
}
