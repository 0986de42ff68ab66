package dev.lanewise.check.race;

import dev.lanewise.check.analysis.Fences;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Cuts a program at its workgroup barriers. MemoryAccesses to shared memory in different intervals are always ordered, so one
 * that nothing in its own interval conflicts with needs no probe. That is most reads of a sound shader.
 */
final class BarrierIntervals {
    private static final int NONE = -1;
    private static final int READ = 1;
    private static final int WRITE = 2;
    private static final int ATOMIC = 4;
    private static final int WIDE_ATOMIC = 8;
    private static final int NARROW_ATOMIC = 16;

    private final Fences fences;
    private final List<Integer> parents = new ArrayList<>();
    private final Map<Label, Integer> ends = new HashMap<>();
    private final Map<Instruction, Integer> places = new HashMap<>();
    private final Map<Long, Integer> kinds = new HashMap<>();

    BarrierIntervals(Program program, MemoryAccesses accesses, Fences fences) {
        this.fences = fences;
        visit(program.body(), fresh());
        for (MemoryAccess access : accesses.all()) {
            if (accesses.isShared(access)) {
                kinds.merge(key(access), kind(access), (a, b) -> a | b);
            }
        }
    }

    /** Returns whether an access to shared memory may meet one that it conflicts with. */
    boolean mayConflict(MemoryAccess access) {
        int met = kinds.getOrDefault(key(access), 0);
        return (met & WRITE) != 0 || Integer.bitCount(met) > 1;
    }

    /** Returns the intervals in which some instructions lie. A barrier lies in the one that it ends. */
    Set<Integer> of(Set<Instruction> instructions) {
        Set<Integer> intervals = new HashSet<>();
        instructions.forEach(instruction -> intervals.add(root(Objects.requireNonNull(places.get(instruction)))));
        return intervals;
    }

    private static int kind(MemoryAccess access) {
        if (!access.atomic()) {
            return access.writes() ? WRITE : READ;
        }
        if (Scope.of(access.coherence().scope()) < Scope.WORKGROUP) {
            return WRITE;
        }
        return access.width() == 4 ? ATOMIC : access.width() > 4 ? WIDE_ATOMIC : NARROW_ATOMIC;
    }

    private long key(MemoryAccess access) {
        return (long) root(Objects.requireNonNull(places.get(access.instruction()))) << 32 | access.variable();
    }

    /** Returns the interval at the body's end, or {@link #NONE} if no lane gets there. */
    private int visit(List<Node> body, int start) {
        int at = start;
        for (int n = 0; n < body.size(); n++) {
            // The rewriter keeps what follows a block that nothing leaves.
            at = at == NONE ? fresh() : at;
            at = switch (body.get(n)) {
                case Instruction instruction -> {
                    places.put(instruction, at);
                    yield fences.separates(instruction) ? fresh() : at;
                }
                case Node.If branch -> join(visit(branch.then(), at), visit(branch.otherwise(), at));
                case Node.Block block -> join(visit(block.body(), at), ends.getOrDefault(block.label(), NONE));
                case Node.Loop loop -> {
                    join(at, visit(loop.body(), at));
                    yield NONE;
                }
                case Node.Jump jump -> {
                    ends.merge(jump.target(), at, this::join);
                    yield NONE;
                }
                case Node.Exit _ -> NONE;
            };
        }
        return at;
    }

    private int fresh() {
        parents.add(parents.size());
        return parents.size() - 1;
    }

    private int join(int a, int b) {
        if (a == NONE || b == NONE) {
            return Math.max(a, b);
        }
        parents.set(root(b), root(a));
        return a;
    }

    private int root(int interval) {
        int at = interval;
        while (parents.get(at) != at) {
            parents.set(at, parents.get(parents.get(at)));
            at = parents.get(at);
        }
        return at;
    }
}
