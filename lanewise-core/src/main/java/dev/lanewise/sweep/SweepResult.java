package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.report.Finding;
import java.util.List;
import java.util.Locale;

/**
 * What a sweep found.
 *
 * @param sizes the subgroup sizes, ascending: the columns of {@code rows}
 *
 */
public record SweepResult(List<Diagnosis> diagnoses, List<Integer> sizes, List<Row> rows) {
    /** How a device fared. */
    public enum Verdict {
        PASS,
        FAIL,
        /** Its outputs are not those of the device that the sweep started from. Either may be the wrong ones. */
        DIFFERS,
        TIMEOUT,
        /** No such device ships, or the sweep ended before it. */
        SKIPPED;

        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public record Entry(Device device, Verdict verdict) {}

    /** The devices that differ only in size. {@code label} is the option that sets them apart. */
    public record Row(String label, List<Entry> entries) {}

    public List<Finding> findings() {
        return diagnoses.stream().map(Diagnosis::finding).toList();
    }

    /** Returns the devices that have a verdict, row by row. */
    public List<Entry> devices() {
        return rows.stream()
                .flatMap(row -> row.entries().stream())
                .filter(entry -> entry.verdict() != Verdict.SKIPPED)
                .toList();
    }
}
