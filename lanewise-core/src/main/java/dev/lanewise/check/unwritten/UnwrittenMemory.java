package dev.lanewise.check.unwritten;

import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.QueueCommand;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which words of one device's memory may be unwritten, and why. Safe to share between threads. */
public final class UnwrittenMemory {
    /** Past this many spans, or this many pieces of one write, the contents alone say what was written. */
    private static final int MOST_SPANS = 1 << 15;

    private static final int MOST_PIECES = 1 << 12;

    /**
     * Why memory is undefined.
     *
     * @param discarder the command that discarded its contents; null if it never had any
     * @param copier the last command that copied it, if any
     */
    public record Cause(
            @Nullable String discarder, @Nullable String copier) {
        static final Cause NEW = new Cause(null, null);

        /** Returns a clause that follows the name of the memory. */
        public String clause() {
            String origin =
                    discarder == null ? "which nothing has written" : "whose contents " + discarder + " discarded";
            return copier == null ? origin : "which " + copier + " copied from memory " + origin;
        }

        public String help() {
            return discarder == null
                    ? "new device memory is undefined, not zero: write it first, from the host, with a fill or a clear, or in an earlier pass"
                    : "to keep the contents, give the image's real layout as oldLayout or initialLayout, and use the LOAD and STORE operations; or write every texel that is read";
        }
    }

    /** An unwritten word. */
    public record Word(long address, Cause cause) {}

    private record Allocation(MemorySegment bytes, boolean mapped) {}

    private final NavigableMap<Long, Allocation> allocations = new TreeMap<>();
    private final NavigableMap<Long, Span> spans = new TreeMap<>();

    /** Takes on new memory, which holds the {@link FillPattern}. */
    public synchronized void allocated(MemorySegment memory) {
        allocations.put(memory.address(), new Allocation(memory, false));
        add(memory.address(), memory.address() + memory.byteSize(), 0, true, Cause.NEW);
    }

    /** Notes that the host may write an allocation from now on. */
    public synchronized void mapped(MemorySegment memory) {
        Allocation allocation = allocations.get(memory.address());
        if (allocation != null && !allocation.mapped()) {
            allocations.put(memory.address(), new Allocation(allocation.bytes(), true));
            writtenSomewhere(ByteRanges.of(memory.address(), memory.byteSize()));
        }
    }

    public synchronized void freed(MemorySegment memory) {
        allocations.remove(memory.address());
        remove(memory.address(), memory.address() + memory.byteSize());
    }

    /** Notes that every one of these bytes is written. A word that is written in part counts as written. */
    public synchronized void written(ByteRanges bytes) {
        if (bytes.count() > MOST_PIECES || spans.size() > MOST_SPANS) {
            // A footprint in very many pieces lacks its last ones, so the rest of the allocation goes with it.
            Long next = allocations.ceilingKey(bytes.end());
            writtenSomewhere(ByteRanges.of(bytes.start(), (next == null ? Long.MAX_VALUE : next) - bytes.start()));
            return;
        }
        if (overlapping(bytes.start(), bytes.end()).isEmpty()) {
            return;
        }
        for (int n = 0; n < bytes.count(); n++) {
            remove(bytes.start(n) & ~3L, (bytes.end(n) + 3) & ~3L);
        }
    }

    /** Notes that any of these bytes may be written. */
    public synchronized void writtenSomewhere(ByteRanges bytes) {
        for (Span span : overlapping(bytes.start(), bytes.end())) {
            spans.put(span.start(), span.inexact());
        }
    }

    /** Makes whole words undefined, and overwrites them with the pattern. */
    public synchronized void discard(ByteRanges bytes, Cause cause) {
        for (int n = 0; n < bytes.count(); n++) {
            Span span = add(bytes.start(n), bytes.end(n), 0, true, cause);
            if (span != null) {
                long offset = span.start() - span.allocation().address();
                FillPattern.fill(span.allocation().asSlice(offset, span.end() - span.start()), span.start());
            }
        }
    }

    /** Follows a copy that is about to happen, between as many bytes in ascending order. */
    public synchronized void copied(ByteRanges from, ByteRanges to, QueueCommand copier) {
        List<Copy> copies = new ArrayList<>();
        if (from.size() == to.size() && find(from) != null) {
            long source = from.start();
            long target = to.start();
            for (int n = 0, k = 0; n < from.count(); ) {
                long size = Math.min(from.end(n) - source, to.end(k) - target);
                copies.addAll(copies(source, target, size));
                source += size;
                target += size;
                source = source == from.end(n) && ++n < from.count() ? from.start(n) : source;
                target = target == to.end(k) && ++k < to.count() ? to.start(k) : target;
            }
        }
        written(to);
        arrive(copies, copier);
    }

    /** Unwritten words on their way to addresses {@code distance} further on. */
    record Copy(Span source, long distance) {}

    /** A copy that moves the pattern within its words counts as a write. */
    synchronized List<Copy> copies(long source, long target, long size) {
        List<Copy> copies = new ArrayList<>();
        if ((target - source) % 4 == 0) {
            overlapping(source, source + size)
                    .forEach(span -> copies.add(new Copy(span.part(source, source + size), target - source)));
        }
        return copies;
    }

    synchronized void arrive(List<Copy> copies, QueueCommand copier) {
        for (Copy copy : copies) {
            Span source = copy.source();
            long distance = copy.distance();
            Cause cause = new Cause(source.cause().discarder(), copier.toString());
            add(source.start() + distance, source.end() + distance, source.shift() - distance, source.exact(), cause);
        }
    }

    /** Returns the first unwritten word of some bytes, or null. What it finds written on the way is not read again. */
    public synchronized @Nullable Word find(ByteRanges bytes) {
        if (bytes.count() > 1 && overlapping(bytes.start(), bytes.end()).isEmpty()) {
            return null;
        }
        for (int n = 0; n < bytes.count(); n++) {
            long from = (bytes.start(n) + 3) & ~3L;
            long to = bytes.end(n) & ~3L;
            for (Span span : overlapping(from, to)) {
                Span part = span.part(from, to);
                long found = scan(part);
                if (spans.size() < 2 * MOST_SPANS) {
                    remove(part.start(), found);
                }
                if (found < part.end()) {
                    return new Word(found, span.cause());
                }
            }
        }
        return null;
    }

    private static long scan(Span span) {
        long at = span.start();
        while (at < span.end()) {
            if (span.difference(at) != 0) {
                at += 4;
            } else if (span.mayBeChance(at)) {
                at += Span.NEIGHBOURHOOD / 4;
            } else {
                return at;
            }
        }
        return span.end();
    }

    /** Returns the first word of some bytes if all of their whole words are unwritten, or else null. */
    public synchronized @Nullable Word findAll(ByteRanges bytes) {
        Word first = null;
        for (int n = 0; n < bytes.count(); n++) {
            for (long at = (bytes.start(n) + 3) & ~3L, end = bytes.end(n) & ~3L; at < end; ) {
                Span span = at(at);
                if (span == null) {
                    return null;
                }
                first = first == null ? new Word(at, span.cause()) : first;
                long stop = Math.min(end, span.end());
                for (at = span.exact() ? stop : at; at < stop; at += 4) {
                    if (span.difference(at) != 0) {
                        return null;
                    }
                }
            }
        }
        return first;
    }

    /**
     * Returns why a word that a running shader has read is unwritten, or null if it is not.
     *
     * @param narrow whether only part of it was read, which may be the last of an array that the host wrote
     */
    synchronized @Nullable Cause confirm(long address, int word, boolean narrow) {
        Span span = at(address);
        if (span == null || span.expected(address) != word) {
            return null;
        }
        if (narrow && !span.exact() && address > span.allocation().address() && span.difference(address - 4) != 0) {
            return null;
        }
        // A shader that updates memory in place makes the neighbours look partly written.
        return span.difference(address) != 0 || !span.mayBeChance(address) ? span.cause() : null;
    }

    /** Returns whether a word that a running shader has read holds the pattern of unwritten memory. */
    synchronized boolean matches(long address, int word) {
        Span span = at(address);
        return span != null && span.expected(address) == word;
    }

    private @Nullable Span at(long address) {
        Map.Entry<Long, Span> entry = spans.floorEntry(address);
        return entry != null && entry.getValue().end() > address ? entry.getValue() : null;
    }

    private List<Span> overlapping(long from, long to) {
        if (from >= to) {
            return List.of();
        }
        Span first = at(from);
        return new ArrayList<>(
                spans.subMap(first == null ? from : first.start(), to).values());
    }

    private void remove(long from, long to) {
        for (Span span : overlapping(from, to)) {
            spans.remove(span.start());
            if (span.start() < from) {
                spans.put(span.start(), span.part(span.start(), from));
            }
            if (span.end() > to) {
                spans.put(to, span.part(to, span.end()));
            }
        }
    }

    private @Nullable Span add(long from, long to, long shift, boolean exact, Cause cause) {
        Map.Entry<Long, Allocation> entry = allocations.floorEntry(from);
        if (entry == null || spans.size() > MOST_SPANS + allocations.size()) {
            return null;
        }
        MemorySegment memory = entry.getValue().bytes();
        long start = (from + 3) & ~3L;
        long end = Math.min(to, memory.address() + memory.byteSize()) & ~3L;
        if (start >= end) {
            return null;
        }
        remove(start, end);
        Span span =
                new Span(memory, start, end, shift, exact && !entry.getValue().mapped(), cause);
        spans.put(start, span);
        return span;
    }
}
