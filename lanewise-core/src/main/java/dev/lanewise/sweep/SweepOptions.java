package dev.lanewise.sweep;

import dev.lanewise.check.limits.Profile;
import dev.lanewise.report.Kind;
import dev.lanewise.sweep.grid.Axis;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far a sweep goes, and what it lets pass.
 *
 * @param sizes the subgroup sizes to try; none for the usual ones
 * @param pinned the other axes that keep the value they have on the device that the sweep starts from
 * @param pedantic whether to add devices that Vulkan allows but nobody ships
 * @param tolerance how far floats may differ between devices, as a fraction; null for what suits each width
 * @param profile the limits that shaders are held to
 * @param ignored the kinds to leave out, beside what comments silence
 */
public record SweepOptions(
        List<Integer> sizes,
        Set<Axis> pinned,
        boolean pedantic,
        @Nullable Double tolerance,
        Set<Kind> ignored,
        Profile profile) {
    public SweepOptions(
            List<Integer> sizes, Set<Axis> pinned, boolean pedantic, @Nullable Double tolerance, Set<Kind> ignored) {
        this(sizes, pinned, pedantic, tolerance, ignored, Profile.DESKTOP);
    }

    public static final SweepOptions DEFAULT = new SweepOptions(List.of(), Set.of(), false, null, Set.of());
}
