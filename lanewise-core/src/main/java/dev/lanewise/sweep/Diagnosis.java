package dev.lanewise.sweep;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.report.Finding;
import dev.lanewise.sweep.outputs.Trial;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A finding, with what can be drawn of it.
 *
 * @param lanes the workgroup on the finding's device, or null if it has none or no invocation stands out
 * @param involved the local indices of the invocations that take part
 */
public record Diagnosis(Finding finding, @Nullable LaneMap lanes, Set<Integer> involved, List<Trial.Picture> pictures) {
    public static Diagnosis of(Finding finding) {
        return new Diagnosis(finding, null, Set.of(), List.of());
    }
}
