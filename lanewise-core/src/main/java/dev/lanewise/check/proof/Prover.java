package dev.lanewise.check.proof;

import dev.lanewise.check.Command;
import dev.lanewise.device.Device;
import dev.lanewise.engine.Grid;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Proves the dispatches of one shader, and keeps each proof for as long as what it rests on comes again. */
final class Prover {
    private static final int MOST_KEPT = 64;

    /** A proof may take this many steps for each invocation of its dispatch, between these bounds. */
    private static final int STEPS_PER_INVOCATION = 64;

    private static final long LEAST_STEPS = 1 << 20;
    private static final long MOST_STEPS = 1 << 24;

    /** A shader is given up after this many more dispatches in which nothing was proven than ones in which something was. */
    private static final int MOST_FAILURES = 8;

    private record Kept(Dim3 count, Dim3 base, Device device, List<Inputs.Read> reads, Proof proof) {}

    private final Candidates candidates;
    private final Deque<Kept> kept = new ArrayDeque<>();
    private int failures;

    Prover(Lowered shader) {
        this.candidates = new Candidates(shader);
    }

    synchronized Proof prove(Command.Dispatch dispatch, Bindings bindings) {
        Grid grid = dispatch.grid();
        for (Kept old : kept) {
            if (old.count().equals(grid.count())
                    && old.base().equals(grid.base())
                    && old.device().equals(dispatch.device())
                    && holds(old.reads(), bindings)) {
                return old.proof();
            }
        }
        if (failures >= MOST_FAILURES || (candidates.racing.isEmpty() && candidates.exposed.isEmpty())) {
            return Proof.NONE;
        }
        Inputs inputs = new Inputs(candidates.program, bindings, dispatch);
        long steps = Math.clamp(grid.count().volume() * inputs.lanes() * STEPS_PER_INVOCATION, LEAST_STEPS, MOST_STEPS);
        Proof proof;
        try {
            proof = new AbstractRun(candidates, inputs, new Budget(steps)).run();
        } catch (Budget.Exhausted e) {
            proof = Proof.NONE;
        }
        failures = Math.max(0, failures + (proof.equals(Proof.NONE) ? 1 : -1));
        if (kept.size() == MOST_KEPT) {
            kept.removeLast();
        }
        kept.addFirst(new Kept(grid.count(), grid.base(), dispatch.device(), inputs.reads(), proof));
        return proof;
    }

    private boolean holds(List<Inputs.Read> reads, Bindings bindings) {
        for (Inputs.Read read : reads) {
            if (Inputs.read(candidates.program, bindings, read.handle(), read.index()) != read.value()) {
                return false;
            }
        }
        return true;
    }
}
