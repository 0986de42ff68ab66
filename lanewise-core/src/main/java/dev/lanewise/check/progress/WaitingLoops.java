package dev.lanewise.check.progress;

import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the loops that wait: those with a path on which, as long as nobody else writes memory, each round repeats the one
 * before. A bounded poll counts its rounds, a compare-exchange retry succeeds, and a work queue moves on, so none of them
 * has such a path.
 */
public final class WaitingLoops {
    /** The most nodes to walk through in one loop, and in one program. */
    private static final int LOOP_STEPS = 200_000;

    private static final int PROGRAM_STEPS = 2_000_000;

    private final MemoryAccesses accesses;
    private final Map<Instruction, Origin> polls = new HashMap<>();
    private int steps;

    private WaitingLoops(MemoryAccesses accesses) {
        this.accesses = accesses;
    }

    /** Returns the reads whose values such loops wait on, each with its loop. */
    public static Map<Instruction, Origin> find(Program program, MemoryAccesses accesses) {
        WaitingLoops waits = new WaitingLoops(accesses);
        Nodes.forEach(program.body(), node -> {
            if (node instanceof Node.Loop loop) {
                waits.search(loop);
            }
        });
        return waits.polls;
    }

    private void search(Node.Loop loop) {
        Set<Integer> written = new HashSet<>();
        Set<Integer> published = new HashSet<>();
        boolean reads = false;
        boolean barrier = false;
        for (Instruction instruction : Nodes.instructions(loop.body())) {
            MemoryAccess access = accesses.of(instruction);
            reads |= access != null && !instruction.results().isEmpty() && accesses.isContended(access);
            barrier |= instruction.operation() instanceof Operation.Barrier found
                    && found.executionScope() != Operation.Barrier.NO_SCOPE;
            if (access != null && access.writes()) {
                written.add(access.variable());
                if (!accesses.isPrivate(access)) {
                    published.add(access.variable());
                }
            }
        }
        if (!reads || new DataFlow(loop).counts(loop)) {
            return;
        }
        for (Instruction poll : awaited(loop, written, barrier ? published : Set.of())) {
            polls.put(poll, loop.origin());
        }
    }

    /**
     * A loop that moves on where it finds zero, "not ready", often has a path for the flags that it does not know, and that
     * nobody writes. Such a path, which neither zero nor any named value takes, counts only if zero ends the loop. Nor does
     * a path count on which a fallback has taken the place of the polled value.
     */
    private Set<Instruction> awaited(Node.Loop loop, Set<Integer> written, Set<Integer> busy) {
        List<SymbolicPath> certain = new ArrayList<>();
        List<SymbolicPath> likely = new ArrayList<>();
        Set<Node> polled = Collections.newSetFromMap(new IdentityHashMap<>());
        DataFlow flow = new DataFlow(loop);
        boolean strides = flow.strides(loop);
        Set<Instruction> claims = claims(flow);
        boolean moves = false;
        boolean movesOnZero = false;
        int limit = Math.min(PROGRAM_STEPS, steps + LOOP_STEPS);
        List<Boolean> choices = new ArrayList<>();
        do {
            SymbolicMemory memory = new SymbolicMemory(accesses, busy, false);
            SymbolicPath any = new SymbolicPath(choices, memory, written, claims);
            SymbolicPath.Course course = any.follow(loop);
            SymbolicPath zero =
                    new SymbolicPath(new ArrayList<>(), new SymbolicMemory(accesses, busy, true), written, claims);
            zero.decideLike(any);
            SymbolicPath.Course onZero = course == SymbolicPath.Course.ENDS ? course : zero.follow(loop);
            moves |= course == SymbolicPath.Course.MOVES;
            movesOnZero |= onZero == SymbolicPath.Course.MOVES;
            if (course == SymbolicPath.Course.REPEATS) {
                (onZero == course || memory.symbols().assumesMatch() ? certain : likely).add(any);
            } else if (strides && onZero == SymbolicPath.Course.REPEATS) {
                // It steps by what it has polled, and so not at all while that is zero.
                certain.add(any);
            }
            polled.addAll(any.polled());
            steps += any.steps() + zero.steps();
        } while (steps < limit && advance(choices));
        certain.addAll(movesOnZero ? List.of() : likely);
        if (moves) {
            // What an inner loop makes of zero is not known, so it may never give the value that such a path needs.
            certain.removeIf(SymbolicPath::surveyed);
        }
        return certain.stream()
                .filter(path -> !path.substitutes(polled))
                .flatMap(path -> path.deciding().stream())
                .collect(Collectors.toSet());
    }

    /** Returns the atomics that try to take bits picked from a read of their variable. They fail only if another got on. */
    private Set<Instruction> claims(DataFlow flow) {
        List<MemoryAccess> all = flow.instructions().stream()
                .map(accesses::of)
                .filter(Objects::nonNull)
                .toList();
        Set<Instruction> claims = new HashSet<>();
        for (MemoryAccess claim : all) {
            if ((claim.op() == AtomicOp.OR || claim.op() == AtomicOp.AND)
                    && flow.anyExitDependsOn(flow.from(claim.instruction().results()))
                    && all.stream()
                            .anyMatch(read -> read.variable() == claim.variable()
                                    && flow.from(read.instruction().results()).contains(claim.operand()))) {
                claims.add(claim.instruction());
            }
        }
        return claims;
    }

    /** Moves on to the next path, depth first. Returns false after the last. */
    private static boolean advance(List<Boolean> choices) {
        while (!choices.isEmpty()) {
            if (!choices.removeLast()) {
                choices.add(true);
                return true;
            }
        }
        return false;
    }
}
