package dev.lanewise.check;

import dev.lanewise.report.Location;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * The last accesses to each cell of one memory, as {@linkplain History stamps}: a plain write, two reads and two atomic
 * writes. A cell is a word until a narrower access comes. Each plane gets its pages as they are first written.
 */
final class Records {
    static final int WRITE = 0;

    /** The latest read; the next plane has the one farthest from it. */
    static final int READ = 1;

    /** The latest atomic write; the next plane has the one farthest from it. */
    static final int ATOMIC = 3;

    static final int PLANES = 5;

    private static final int[] BLANK = new int[Pages.CELLS];

    private final Pages pages;
    private final int bytes;
    private final Map<Integer, Knowledge> released = new HashMap<>();
    private int[][][] planes;
    private int shift = 2;
    private int used;

    Records(Pages pages, int bytes) {
        this.pages = pages;
        this.bytes = bytes;
        this.planes = blank();
    }

    private int[][][] blank() {
        int[][][] fresh = new int[PLANES][(bytes >> shift >> Pages.SHIFT) + 1][];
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
                for (int n = 0; coarse[plane][page] != BLANK && n < Pages.CELLS << finer; n++) {
                    int stamp = coarse[plane][page][n >> finer];
                    if (stamp != 0) {
                        set(plane, (page << Pages.SHIFT << finer) + n, stamp, location);
                    }
                }
            }
        }
    }

    int get(int plane, int cell) {
        return planes[plane][cell >> Pages.SHIFT][cell & (Pages.CELLS - 1)];
    }

    void set(int plane, int cell, int stamp, Location location) {
        page(plane, cell, location)[cell & (Pages.CELLS - 1)] = stamp;
    }

    /** Returns the page that holds a cell, for writing. */
    int[] page(int plane, int cell, Location location) {
        int[] page = planes[plane][cell >> Pages.SHIFT];
        if (page == BLANK) {
            page = pages.take(location);
            planes[plane][cell >> Pages.SHIFT] = page;
            used |= 1 << plane;
        }
        return page;
    }

    /** Returns what has been released at a byte offset. Only atomics that others synchronise through ask. */
    Knowledge released(int offset) {
        return released.isEmpty() ? Knowledge.NONE : released.getOrDefault(offset, Knowledge.NONE);
    }

    void release(int offset, Knowledge knowledge) {
        if (knowledge != Knowledge.NONE || !released.isEmpty()) {
            released.put(offset, knowledge);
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
