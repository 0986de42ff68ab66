package dev.lanewise.check;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the loops that wait: those with a path on which, as long as nobody else writes memory, each round repeats the one
 * before. A bounded poll counts its rounds, a compare-exchange retry succeeds, and a work queue moves on, so none of them
 * has such a path.
 */
final class Waits {
    /** The most nodes to walk through in one loop, and in one program. */
    private static final int LOOP_STEPS = 200_000;

    private static final int PROGRAM_STEPS = 2_000_000;

    private final Accesses accesses;
    private final Map<Instruction, Location> polls = new HashMap<>();
    private int steps;

    private Waits(Accesses accesses) {
        this.accesses = accesses;
    }

    /** Returns the reads whose values such loops wait on, each with its loop. */
    static Map<Instruction, Location> find(Program program, Accesses accesses) {
        Waits waits = new Waits(accesses);
        Nodes.forEach(program.body(), node -> {
            if (node instanceof Node.Loop loop) {
                waits.search(loop);
            }
        });
        return waits.polls;
    }

    private void search(Node.Loop loop) {
        Set<Integer> written = new HashSet<>();
        boolean reads = false;
        boolean barrier = false;
        for (Instruction instruction : Nodes.instructions(loop.body())) {
            Access access = accesses.of(instruction);
            reads |= access != null && !instruction.results().isEmpty() && accesses.isContended(access);
            barrier |= instruction.operation() instanceof Operation.Barrier found
                    && found.executionScope() != Operation.Barrier.NO_SCOPE;
            if (access != null && access.writes() && !accesses.isPrivate(access)) {
                written.add(access.variable());
            }
        }
        if (!reads || new Flow(loop).counts(loop)) {
            return;
        }
        for (Instruction poll : awaited(loop, barrier ? written : Set.of())) {
            polls.put(poll, loop.origin().location());
        }
    }

    /**
     * A loop that moves on where it finds zero, "not ready", often has a path for the flags that it does not know, and that
     * nobody writes. Such a path, which neither zero nor any named value takes, counts only if zero ends the loop.
     */
    private Set<Instruction> awaited(Node.Loop loop, Set<Integer> busy) {
        Set<Instruction> certain = new HashSet<>();
        Set<Instruction> likely = new HashSet<>();
        boolean movesOnZero = false;
        int limit = Math.min(PROGRAM_STEPS, steps + LOOP_STEPS);
        List<Boolean> choices = new ArrayList<>();
        do {
            StillMemory memory = new StillMemory(accesses, busy, false);
            Rounds any = new Rounds(choices, memory);
            Rounds.Course course = any.follow(loop);
            Rounds zero = new Rounds(new ArrayList<>(), new StillMemory(accesses, busy, true));
            zero.decideLike(any);
            Rounds.Course onZero = course == Rounds.Course.ENDS ? course : zero.follow(loop);
            movesOnZero |= onZero == Rounds.Course.MOVES;
            if (course == Rounds.Course.REPEATS) {
                (onZero == course || memory.symbols().assumesMatch() ? certain : likely).addAll(any.deciding());
            }
            steps += any.steps() + zero.steps();
        } while (steps < limit && advance(choices));
        certain.addAll(movesOnZero ? Set.of() : likely);
        return certain;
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
