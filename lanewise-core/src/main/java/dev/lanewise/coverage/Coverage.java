package dev.lanewise.coverage;

import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Location;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** How many invocations ran each line, over any number of runs. Safe to share between threads. */
public final class Coverage implements LineObserver.Counters {
    private static final Comparator<Location> ORDER =
            Comparator.comparing(Location::file).thenComparingInt(Location::line);

    private final Map<Location, LongAdder> counts = new ConcurrentHashMap<>();

    /** Adds a shader's lines, so that they are listed even if it never runs. */
    public void declare(Lowered shader) {
        LineProbes.linesOf(LineProbes.addTo(shader.program())).forEach(this::of);
    }

    @Override
    public LongConsumer of(Location line) {
        return counts.computeIfAbsent(line, _ -> new LongAdder())::add;
    }

    /** Adds to a line's count. */
    public void add(Location line, long count) {
        of(line).accept(count);
    }

    /** Returns the count of every line that has code, by file and line. */
    public SortedMap<Location, Long> lines() {
        SortedMap<Location, Long> lines = new TreeMap<>(ORDER);
        counts.forEach((line, count) -> lines.put(line, count.sum()));
        return lines;
    }

    /** Returns the lines that have code and never ran, in order. */
    public List<Location> missed() {
        return lines().entrySet().stream()
                .filter(line -> line.getValue() == 0)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns an observer that counts lines here, and passes all else on to {@code other}. */
    public Observer observer(@Nullable Observer other) {
        return new LineObserver(this, other);
    }
}
