package dev.lanewise.check.race;

import dev.lanewise.check.Checker;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Hands out the pages in which accesses are recorded, and takes them back for the next command. */
final class ShadowPages implements Checker.Listener {
    static final int SHIFT = 11;
    static final int CELLS = 1 << SHIFT;

    /** The records of one command may take this share of the heap. */
    private static final int HEAP_SHARE = 2;

    private final List<int[]> all = new ArrayList<>();
    private final long most = Runtime.getRuntime().maxMemory() / HEAP_SHARE / (4L * CELLS);
    private int used;

    /** Returns a page of zeros for an access at this place. */
    synchronized int[] take(Location location) {
        if (used < all.size()) {
            Arrays.fill(all.get(used), 0);
        } else if (used < most) {
            all.add(new int[CELLS]);
        } else {
            throw new LanewiseException(Finding.error(
                            Kind.INPUT,
                            location,
                            "the race check's records pass the limit of " + ((4L * CELLS * most) >> 20)
                                    + " MB, half the heap")
                    .withHelp("check a smaller dispatch, or raise the heap: LANEWISE_JAVA_OPTS=-Xmx8g"));
        }
        return all.get(used++);
    }

    @Override
    public synchronized void commandEnded() {
        used = 0;
    }
}
