package dev.lanewise.check.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The last accesses to each cell of memory, by its address in this process, so that it makes no difference through which
 * binding they came. It holds {@linkplain AccessHistory stamps} in planes: a plain write, two reads and two atomic writes.
 * A page, and each of its planes, exists once it is touched.
 */
final class ShadowMemory {
    static final int WRITE = 0;

    /** The latest read; the next plane has the one farthest from it. */
    static final int READ = 1;

    /** The latest atomic write; the next plane has the one farthest from it. */
    static final int ATOMIC = 3;

    static final int PLANES = 5;
    static final int PAGE_SHIFT = 13;
    static final int PAGE_BYTES = 1 << PAGE_SHIFT;
    static final int PAGE_WORDS = PAGE_BYTES / 4;
    private static final int TABLE_SHIFT = 10;

    /** Stands for a plane that has not been written. */
    private static final int[] BLANK = new int[PAGE_BYTES];

    /** The cells of one page. A cell is a word until a narrower access comes. */
    final class Page {
        private final int[][] planes = {BLANK, BLANK, BLANK, BLANK, BLANK};
        private int shift = 2;

        /** Returns the logarithm of a cell's bytes. */
        int shift() {
            return shift;
        }

        int cell(long address) {
            return ((int) address & (PAGE_BYTES - 1)) >> shift;
        }

        boolean has(int plane) {
            return planes[plane] != BLANK;
        }

        int[] forReading(int plane) {
            return planes[plane];
        }

        int[] forWriting(int plane) {
            if (!has(plane)) {
                planes[plane] = pool.take(PAGE_BYTES >> shift);
                bytes += 4L * planes[plane].length;
            }
            return planes[plane];
        }

        private void split(int finer) {
            int by = shift - finer;
            shift = finer;
            for (int plane = 0; plane < PLANES; plane++) {
                if (has(plane)) {
                    int[] coarse = planes[plane];
                    planes[plane] = BLANK;
                    Arrays.setAll(forWriting(plane), cell -> coarse[cell >> by]);
                    bytes -= 4L * coarse.length;
                    pool.give(coarse);
                }
            }
        }
    }

    private final ShadowPages pool;
    private final Map<Long, @Nullable Page[]> tables = new HashMap<>();
    private final List<Page> pages = new ArrayList<>();
    private long lastNumber = -1;
    private @Nullable Page[] lastTable = {};
    private long bytes;

    ShadowMemory(ShadowPages pool) {
        this.pool = pool;
    }

    /** Returns the page of an address, with cells no larger than {@code 1 << shift} bytes. */
    Page page(long address, int shift) {
        long number = address >>> (PAGE_SHIFT + TABLE_SHIFT);
        if (number != lastNumber) {
            lastTable = tables.computeIfAbsent(number, _ -> new Page[1 << TABLE_SHIFT]);
            lastNumber = number;
        }
        int index = (int) (address >>> PAGE_SHIFT) & ((1 << TABLE_SHIFT) - 1);
        Page page = lastTable[index];
        if (page == null) {
            page = new Page();
            lastTable[index] = page;
            pages.add(page);
        }
        if (page.shift > shift) {
            page.split(shift);
        }
        return page;
    }

    /** Returns how much memory the planes take. */
    long bytes() {
        return bytes;
    }

    void clear() {
        for (Page page : pages) {
            for (int[] plane : page.planes) {
                if (plane != BLANK) {
                    pool.give(plane);
                }
            }
        }
        pages.clear();
        tables.clear();
        lastNumber = -1;
        lastTable = new Page[0];
        bytes = 0;
    }
}
