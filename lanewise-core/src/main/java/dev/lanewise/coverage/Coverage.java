package dev.lanewise.coverage;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.ForwardingExtension;
import dev.lanewise.engine.Grid;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How many invocations ran each line, over any number of runs. Safe to share between threads. */
public final class Coverage {
    private static final Comparator<Location> ORDER =
            Comparator.comparing(Location::file).thenComparingInt(Location::line);

    private final Map<Location, LongAdder> counts = new ConcurrentHashMap<>();
    private final Set<Program> declared = Collections.newSetFromMap(new IdentityHashMap<>());

    /** Adds a shader's lines, so that they are listed even if it never runs. */
    public void declare(Lowered shader) {
        for (Instruction instruction :
                Nodes.instructions(LineProbes.addTo(shader.program()).body())) {
            if (instruction.operation() instanceof LineProbes.Lines lines) {
                lines.locations().forEach(this::counter);
            }
        }
    }

    private LongAdder counter(Location line) {
        return counts.computeIfAbsent(line, _ -> new LongAdder());
    }

    /** Adds to a line's count. */
    public void add(Location line, long count) {
        counter(line).add(count);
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

    /** Returns an observer that counts lines, and passes all else on to {@code other}. */
    public Observer observer(@Nullable Observer other) {
        return new Counting(other);
    }

    /** The lines are probed first, as another instrumentation may fold some away. */
    private record Probes(Observer.@Nullable Instrumentation other) implements Observer.Instrumentation {
        @Override
        public Program apply(Lowered shader) {
            Program probed = LineProbes.addTo(shader.program());
            return other == null ? probed : other.apply(shader.withProgram(probed));
        }
    }

    private final class Counting implements Observer {
        private final @Nullable Observer other;

        Counting(@Nullable Observer other) {
            this.other = other;
        }

        @Override
        public Instrumentation instrumentation() {
            return new Probes(other == null ? null : other.instrumentation());
        }

        @Override
        public Observer boundTo(Bindings bindings) {
            return other == null ? this : new Counting(other.boundTo(bindings));
        }

        @Override
        public Observer forDispatch(Lowered shader, Bindings bindings, Grid grid, Device device) {
            return other == null ? this : new Counting(other.forDispatch(shader, bindings, grid, device));
        }

        @Override
        public Observer forDraw(Bindings bindings, DrawTargets targets) {
            return other == null ? this : new Counting(other.forDraw(bindings, targets));
        }

        @Override
        public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
            synchronized (declared) {
                if (declared.add(shader.program())) {
                    declare(shader);
                }
            }
            return new Handlers(other == null ? null : other.watch(shader, program, device, bindings));
        }

        @Override
        public @Nullable Consumer<Finding> reporter() {
            return other == null ? null : other.reporter();
        }

        @Override
        public void commandEnded() {
            if (other != null) {
                other.commandEnded();
            }
        }
    }

    private final class Handlers extends ForwardingExtension {
        Handlers(@Nullable Extension other) {
            super(other);
        }

        @Override
        public @Nullable Handler handler(Instruction instruction, Batch batch) {
            if (!(instruction.operation() instanceof LineProbes.Lines lines)) {
                return super.handler(instruction, batch);
            }
            List<LongAdder> counters =
                    lines.locations().stream().map(Coverage.this::counter).toList();
            return call -> {
                int lanes = Masks.count(call.active());
                counters.forEach(counter -> counter.add(lanes));
            };
        }
    }
}
