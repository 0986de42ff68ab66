package dev.lanewise.check.footprint;

import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Collects what one stage of one command touches. Each thread marks on its own, and the marks are merged at the end. */
final class Footprint {
    /** Of a footprint in more pieces, the rest is left out. */
    static final int MOST_RANGES = 1 << 16;

    /** The reads, or the writes, through one handle. */
    record Key(boolean image, int handle, boolean writes) {
        static final Comparator<Key> ORDER =
                Comparator.comparing(Key::writes).thenComparing(Key::image).thenComparingInt(Key::handle);
    }

    /**
     * What one line has touched, in outline: a bitmap for each would cost too much where lines interleave. Its bounds,
     * and which of 64 units in a row it took, nearly always tell it from the other lines.
     */
    static final class Outline {
        final Location location;
        final int unit;
        int start = Integer.MAX_VALUE;
        int end;
        long residues;

        Outline(Location location, int unit) {
            this.location = location;
            this.unit = unit;
        }

        boolean mayHold(long offset) {
            long index = offset / unit;
            return index >= start && index < end && (residues >>> index & 1) != 0;
        }
    }

    /** Marks the units that one line touches. */
    record Line(Bitmap bitmap, Outline outline) {
        void mark(int from, int to) {
            bitmap.mark(from, to);
            outline.start = Math.min(outline.start, from);
            outline.end = Math.max(outline.end, to);
            outline.residues |= to - from >= 64 ? -1L : Long.rotateLeft((1L << (to - from)) - 1, from);
        }
    }

    /** Bytes from the start of a buffer's range, or of the storage of an image or a texel buffer. */
    record Touched(ByteRanges offsets, List<Outline> outlines) {
        static final Touched NOTHING = new Touched(ByteRanges.NONE, List.of());

        /** Keeps what {@link #lines} needs. */
        Touched withoutOffsets() {
            return new Touched(ByteRanges.NONE, outlines);
        }

        List<Location> lines(long offset) {
            return outlines.stream()
                    .filter(outline -> outline.mayHold(offset))
                    .map(outline -> outline.location)
                    .distinct()
                    .sorted(Comparator.comparing(Location::file).thenComparingInt(Location::line))
                    .limit(3)
                    .toList();
        }
    }

    /** One thread's marks for one key. Both maps go by the size of the unit. */
    private static final class Marks {
        final Map<Integer, Bitmap> bitmaps = new HashMap<>();
        final Map<Integer, Map<Location, Line>> lines = new HashMap<>();
    }

    private final Map<Thread, Map<Key, Marks>> threads = new ConcurrentHashMap<>();

    /** Returns the calling thread's marks. */
    Line line(Key key, int unit, Location location) {
        Marks marks = threads.computeIfAbsent(Thread.currentThread(), _ -> new HashMap<>())
                .computeIfAbsent(key, _ -> new Marks());
        Map<Location, Line> lines = marks.lines.computeIfAbsent(unit, _ -> new HashMap<>());
        Line line = lines.get(location);
        if (line == null) {
            line = new Line(marks.bitmaps.computeIfAbsent(unit, _ -> new Bitmap()), new Outline(location, unit));
            lines.put(location, line);
        }
        return line;
    }

    /** Returns the whole, reads first. It is asked once, after the threads have ended. */
    Map<Key, Touched> merge() {
        Map<Key, List<Marks>> all = new HashMap<>();
        threads.values()
                .forEach(own -> own.forEach((key, marks) ->
                        all.computeIfAbsent(key, _ -> new ArrayList<>()).add(marks)));
        threads.clear();
        Map<Key, Touched> touched = new TreeMap<>(Key.ORDER);
        all.forEach((key, parts) -> touched.put(key, merge(parts)));
        return touched;
    }

    private static Touched merge(List<Marks> parts) {
        Map<Integer, Bitmap> bitmaps = new HashMap<>();
        Map<List<Object>, Outline> outlines = new HashMap<>();
        for (Marks marks : parts) {
            marks.bitmaps.forEach((unit, bitmap) ->
                    bitmaps.computeIfAbsent(unit, _ -> new Bitmap()).absorb(bitmap));
            // Outlines are joined, so that a finding does not depend on which thread ran what.
            marks.lines
                    .values()
                    .forEach(lines -> lines.values().forEach(line -> {
                        Outline part = line.outline();
                        Outline whole = outlines.computeIfAbsent(List.of(part.location, part.unit), _ -> part);
                        whole.start = Math.min(whole.start, part.start);
                        whole.end = Math.max(whole.end, part.end);
                        whole.residues |= part.residues;
                    }));
        }
        List<ByteRanges> ranges = new ArrayList<>();
        bitmaps.forEach((unit, bitmap) -> ranges.add(bitmap.ranges(unit, MOST_RANGES)));
        return new Touched(ByteRanges.union(ranges), List.copyOf(outlines.values()));
    }
}
