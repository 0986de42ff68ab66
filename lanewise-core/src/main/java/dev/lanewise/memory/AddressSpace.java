package dev.lanewise.memory;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The buffer device addresses of one device. Each buffer starts on a page of its own and is followed by a gap, so an
 * address says which buffer it belongs to, and none leads to other memory of the process. Safe to share between threads.
 */
public final class AddressSpace {
    /** An address is a page's number above this many bits of offset. */
    public static final int PAGE_SHIFT = 30;

    /** Pages are numbered below this. Page 0 stays empty, for null. */
    public static final int PAGES = (1 << 14) - 1;

    private static final long PAGE_BYTES = 1L << PAGE_SHIFT;

    /**
     * What one page leads to.
     *
     * @param buffer the address of the buffer's first byte
     * @param range the buffer from this page on, as far as a storage reaches, so that a value may straddle two pages
     */
    public record Page(long buffer, BufferRange range) {}

    private volatile @Nullable Page[] pages = {};

    /** Freed pages are reused last, so that a stale address leads nowhere for as long as possible. */
    private int next = 1;

    /** Gives a range an address: {@code wanted}, or any if that is 0. Returns 0 if its pages are not free. */
    public long map(BufferRange range, long wanted) {
        List<BufferRange> ranges = new ArrayList<>();
        for (int page = 0; page < pagesFor(range.size()); page++) {
            long offset = page * PAGE_BYTES;
            ranges.add(
                    offset > range.size()
                            ? new BufferRange(range.storage(), 0, 0)
                            : new BufferRange(
                                    range.storage(), range.offset() + (int) offset, range.size() - (int) offset));
        }
        return map(ranges, (int) Math.min(wanted >>> PAGE_SHIFT, PAGES));
    }

    /** Gives a part of native memory an address, or returns 0 if too few pages are free. */
    public long map(MemorySegment memory, long offset, long size) {
        List<BufferRange> ranges = new ArrayList<>();
        for (int page = 0; page < pagesFor(size); page++) {
            int bytes = Math.clamp(size - page * PAGE_BYTES, 0, Storage.MAX_BYTES);
            ranges.add(BufferRange.of(Storage.over(memory, bytes == 0 ? offset : offset + page * PAGE_BYTES, bytes)));
        }
        return map(ranges, 0);
    }

    /** Leaves at least half a page empty behind a buffer. */
    private static int pagesFor(long size) {
        return (int) ((size + PAGE_BYTES / 2) >>> PAGE_SHIFT) + 1;
    }

    private synchronized long map(List<BufferRange> ranges, int wanted) {
        int first = wanted != 0 ? wanted : findFree(ranges.size());
        if (first == 0 || !isFree(first, ranges.size())) {
            return 0;
        }
        long address = (long) first << PAGE_SHIFT;
        @Nullable Page[] more = Arrays.copyOf(pages, Math.max(pages.length, first + ranges.size()));
        for (int n = 0; n < ranges.size(); n++) {
            more[first + n] = new Page(address, ranges.get(n));
        }
        pages = more;
        next = first + ranges.size();
        return address;
    }

    private int findFree(int count) {
        for (int n = 0; n < PAGES; n++) {
            int first = (next + n) % PAGES;
            if (first > 0 && isFree(first, count)) {
                return first;
            }
        }
        return 0;
    }

    private boolean isFree(int first, int count) {
        for (int n = first; n < first + count; n++) {
            if (n >= PAGES || page(n) != null) {
                return false;
            }
        }
        return true;
    }

    /** Takes away the address that {@link #map} gave a buffer. */
    public synchronized void unmap(long address) {
        @Nullable Page[] fewer = pages.clone();
        for (int n = (int) (address >>> PAGE_SHIFT); n < fewer.length; n++) {
            Page page = fewer[n];
            if (page == null || page.buffer() != address) {
                break;
            }
            fewer[n] = null;
        }
        pages = fewer;
    }

    /** Returns what a page leads to, or null if no buffer has it. */
    public @Nullable Page page(int number) {
        @Nullable Page[] current = pages;
        return number >= 0 && number < current.length ? current[number] : null;
    }

    /** Returns a number that every page in use is below. */
    public int pageLimit() {
        return pages.length;
    }

    /** Returns the first page of each buffer, by address. */
    public List<Page> buffers() {
        List<Page> firsts = new ArrayList<>();
        @Nullable Page[] current = pages;
        for (int n = 0; n < current.length; n++) {
            Page page = current[n];
            if (page != null && page.buffer() >>> PAGE_SHIFT == n) {
                firsts.add(page);
            }
        }
        return firsts;
    }
}
