package dev.lanewise.check.race;

import dev.lanewise.report.Location;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The last accesses to each cell of one memory, as {@linkplain AccessHistory stamps}: a plain write, two reads and two atomic
 * writes. A cell is a word until a narrower access comes. Each plane gets its pages as they are first written.
 */
final class ShadowMemory {
    static final int WRITE = 0;

    /** The latest read; the next plane has the one farthest from it. */
    static final int READ = 1;

    /** The latest atomic write; the next plane has the one farthest from it. */
    static final int ATOMIC = 3;

    static final int PLANES = 5;

    private static final int[] BLANK = new int[ShadowPages.CELLS];

    private final ShadowPages pages;
    private final int bytes;
    private final Map<Integer, VectorClock> released = new HashMap<>();
    private int[][][] planes;
    private int shift = 2;
    private int used;

    ShadowMemory(ShadowPages pages, int bytes) {
        this.pages = pages;
        this.bytes = bytes;
        this.planes = blank();
    }

    private int[][][] blank() {
        int[][][] fresh = new int[PLANES][(bytes >> shift >> ShadowPages.SHIFT) + 1][];
        for (int[][] plane : fresh) {
            Arrays.fill(plane, BLANK);
        }
        return fresh;
    }

    /** Returns the logarithm of a cell's bytes. */
    int shift() {
        return shift;
    }

    /** Returns whether a plane may hold anything. */
    boolean uses(int plane) {
        return (used & 1 << plane) != 0;
    }

    /** Splits the cells until an access of this width covers whole ones. */
    void fit(int width, Location location) {
        int finer = shift - Math.min(shift, Integer.numberOfTrailingZeros(width));
        if (finer == 0) {
            return;
        }
        int[][][] coarse = planes;
        shift -= finer;
        planes = blank();
        for (int plane = 0; plane < PLANES; plane++) {
            for (int page = 0; page < coarse[plane].length; page++) {
                for (int n = 0; coarse[plane][page] != BLANK && n < ShadowPages.CELLS << finer; n++) {
                    int stamp = coarse[plane][page][n >> finer];
                    if (stamp != 0) {
                        set(plane, (page << ShadowPages.SHIFT << finer) + n, stamp, location);
                    }
                }
            }
        }
    }

    int get(int plane, int cell) {
        return planes[plane][cell >> ShadowPages.SHIFT][cell & (ShadowPages.CELLS - 1)];
    }

    void set(int plane, int cell, int stamp, Location location) {
        page(plane, cell, location)[cell & (ShadowPages.CELLS - 1)] = stamp;
    }

    /** Returns the page that holds a cell, for writing. */
    int[] page(int plane, int cell, Location location) {
        int[] page = planes[plane][cell >> ShadowPages.SHIFT];
        if (page == BLANK) {
            page = pages.take(location);
            planes[plane][cell >> ShadowPages.SHIFT] = page;
            used |= 1 << plane;
        }
        return page;
    }

    /** Returns what has been released at a byte offset. Only atomics that others synchronise through ask. */
    VectorClock released(int offset) {
        return released.isEmpty() ? VectorClock.NONE : released.getOrDefault(offset, VectorClock.NONE);
    }

    void release(int offset, VectorClock clock) {
        if (clock != VectorClock.NONE || !released.isEmpty()) {
            released.put(offset, clock);
        }
    }

    void forgetReleases() {
        released.clear();
    }

    void forgetAccesses() {
        for (int[][] plane : planes) {
            for (int[] page : plane) {
                if (page != BLANK) {
                    Arrays.fill(page, 0);
                }
            }
        }
    }
}
