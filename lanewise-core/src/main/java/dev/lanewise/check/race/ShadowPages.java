package dev.lanewise.check.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the arrays of shadow memory that one command has finished with for the next, up to a limit. */
final class ShadowPages {
    private static final int MOST_KEPT = (32 << 20) / ShadowMemory.PAGE_BYTES;

    private final List<int[]> free = new ArrayList<>();

    /** Returns zeros. */
    int[] take(int cells) {
        int[] plane = cells == ShadowMemory.PAGE_WORDS ? reuse() : null;
        if (plane == null) {
            return new int[cells];
        }
        Arrays.fill(plane, 0);
        return plane;
    }

    private synchronized int @Nullable [] reuse() {
        return free.isEmpty() ? null : free.removeLast();
    }

    synchronized void give(int[] plane) {
        if (plane.length == ShadowMemory.PAGE_WORDS && free.size() < MOST_KEPT) {
            free.add(plane);
        }
    }
}
