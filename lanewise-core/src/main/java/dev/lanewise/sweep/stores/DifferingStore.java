package dev.lanewise.sweep.stores;

import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Scalars;
import dev.lanewise.sweep.outputs.Tolerance;
import dev.lanewise.sweep.stores.StoreRecorder.Step;
import dev.lanewise.sweep.stores.StoreRecorder.Written;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A store that leaves other contents on a failing device than on a passing one. Contents count as a command leaves them,
 * because partial sums and the atomics that add them up differ between devices in sound shaders too.
 *
 * @param message how it differs, up to where the passing device is to be named
 * @param invocations the local indices of those whose words differ
 */
public record DifferingStore(Lowered shader, Location location, String message, Set<Integer> invocations) {
    /** Returns such stores: by command, and in each those to the {@code wrong} buffers first. */
    public static List<DifferingStore> find(
            StoreRecorder failing, StoreRecorder passing, List<Storage> wrong, Tolerance tolerance) {
        List<DifferingStore> found = new ArrayList<>();
        for (int n = 0; n < Math.min(failing.steps.size(), passing.steps.size()); n++) {
            Step ours = failing.steps.get(n);
            Step theirs = passing.steps.get(n);
            // Task shaders that launch other numbers of workgroups put the two runs out of step.
            if (!ours.shader.program().origin().equals(theirs.shader.program().origin())) {
                break;
            }
            Map<Location, DifferingStore> stores = new LinkedHashMap<>();
            Set<Integer> handles = new TreeSet<>(ours.buffers.keySet());
            handles.addAll(theirs.buffers.keySet());
            handles.stream()
                    .sorted(Comparator.comparing(handle -> !isAmong(ours.buffers.get(handle), wrong)))
                    .forEach(handle -> compare(ours, theirs, handle, tolerance, stores));
            Set<Location> lines = new LinkedHashSet<>(ours.digests.keySet());
            lines.addAll(theirs.digests.keySet());
            for (Location line : lines) {
                if (!Arrays.equals(ours.digests.get(line), theirs.digests.get(line))) {
                    stores.putIfAbsent(
                            line, new DifferingStore(ours.shader, line, "it writes other values than", Set.of()));
                }
            }
            found.addAll(stores.values());
        }
        return found;
    }

    private static boolean isAmong(@Nullable Written buffer, List<Storage> wrong) {
        return buffer != null && wrong.stream().anyMatch(storage -> storage == buffer.view.storage());
    }

    private static void compare(
            Step ours, Step theirs, int handle, Tolerance tolerance, Map<Location, DifferingStore> stores) {
        Written here = ours.buffers.get(handle);
        Written there = theirs.buffers.get(handle);
        if (here == null || there == null) {
            Step step = here == null ? theirs : ours;
            int site = Arrays.stream(Objects.requireNonNull(step.buffers.get(handle)).sites)
                    .max()
                    .orElseThrow();
            Location line = step.sites.get(site - 1);
            String message = here == null ? "it is never reached, unlike" : "it is reached, unlike";
            stores.putIfAbsent(line, new DifferingStore(ours.shader, line, message, Set.of()));
            return;
        }
        if (here.contents.size() != there.contents.size()) {
            return;
        }
        for (Scalars scalars : here.scalars()) {
            scalars.forEach((cell, offset) -> {
                int word = offset / 4;
                boolean written = here.sites[word] != 0;
                long a = cell.bits(here.contents, offset);
                long b = cell.bits(there.contents, offset);
                if ((written || there.sites[word] != 0) && !tolerance.same(cell, a, b, 0)) {
                    Location line =
                            written ? ours.sites.get(here.sites[word] - 1) : theirs.sites.get(there.sites[word] - 1);
                    DifferingStore store = stores.computeIfAbsent(line, _ -> {
                        String state =
                                written ? " becomes " + cell.text(a) + ", but " : " is never written, but becomes ";
                        return new DifferingStore(
                                ours.shader, line, scalars.nameAt(offset) + state + cell.text(b), new TreeSet<>());
                    });
                    store.invocations.add((int) (written ? here : there).invocations[word]);
                }
                return true;
            });
        }
    }
}
