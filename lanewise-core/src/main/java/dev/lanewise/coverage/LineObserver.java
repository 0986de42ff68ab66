package dev.lanewise.coverage;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.ForwardingExtension;
import dev.lanewise.engine.Grid;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Counts the invocations that run each line, and passes all else on to another observer. */
public final class LineObserver implements Observer {
    /** Where the counts go. Called from any thread. */
    public interface Counters {
        /** Returns what adds to a line's count. From then on the line is known, even if it never runs. */
        LongConsumer of(Location line);
    }

    private final Counters counters;
    private final @Nullable Observer other;

    public LineObserver(Counters counters, @Nullable Observer other) {
        this.counters = counters;
        this.other = other;
    }

    /** The lines are probed first, as another instrumentation may fold some away. */
    private record Probes(Counters counters, Observer.@Nullable Instrumentation other) implements Instrumentation {
        @Override
        public Program apply(Lowered shader) {
            Program probed = LineProbes.addTo(shader.program());
            LineProbes.linesOf(probed).forEach(counters::of);
            return other == null ? probed : other.apply(shader.withProgram(probed));
        }
    }

    @Override
    public Instrumentation instrumentation() {
        return new Probes(counters, other == null ? null : other.instrumentation());
    }

    @Override
    public Observer boundTo(Bindings bindings) {
        return other == null ? this : new LineObserver(counters, other.boundTo(bindings));
    }

    @Override
    public Observer forDispatch(Lowered shader, Bindings bindings, Grid grid, Device device) {
        return other == null ? this : new LineObserver(counters, other.forDispatch(shader, bindings, grid, device));
    }

    @Override
    public Observer forDraw(Bindings bindings, DrawTargets targets) {
        return other == null ? this : new LineObserver(counters, other.forDraw(bindings, targets));
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return new ForwardingExtension(other == null ? null : other.watch(shader, program, device, bindings)) {
            @Override
            public @Nullable Handler handler(Instruction instruction, Batch batch) {
                if (!(instruction.operation() instanceof LineProbes.Lines lines)) {
                    return super.handler(instruction, batch);
                }
                List<LongConsumer> own =
                        lines.locations().stream().map(counters::of).toList();
                return call -> {
                    int lanes = Masks.count(call.active());
                    own.forEach(counter -> counter.accept(lanes));
                };
            }
        };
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
