package dev.lanewise.check.analysis;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumWorkgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInWorkgroupId;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Finds the values, and the control flow, that are the same in all invocations of a workgroup that get there. */
public final class Uniformity {
    private static final int NONE = Integer.MAX_VALUE;

    private final MemoryAccesses accesses;
    private final Set<Value> varying = new HashSet<>();
    private final Set<Node> divergent = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Map<Label, Integer> depths = new HashMap<>();

    /** For each loop, {@link #apartUntil} at the end of its body. */
    private final IdentityHashMap<Node, Integer> carried = new IdentityHashMap<>();

    /** The depth of the block at whose end the lanes are all together again: 0 for never, {@link #NONE} if they are now. */
    private int apartUntil;

    /** How many branches around this node lanes may take differently. */
    private int branches;

    private int partialJumps;
    private boolean changed;

    public Uniformity(Program program, MemoryAccesses accesses) {
        this.accesses = accesses;
        do {
            changed = false;
            apartUntil = NONE;

            visit(program.body(), -1);
        } while (changed);
    }

    /** Returns whether a memory holds the same throughout a command, and is meant for its parameters. */
    public static boolean isConstant(Memory memory) {
        return memory.space() == Memory.Simple.PUSH_CONSTANT
                || (memory.space() instanceof Memory.Buffer buffer && buffer.uniform());
    }

    public boolean isUniform(Value value) {
        return !varying.contains(value);
    }

    /** Returns whether all invocations execute a barrier, or each iteration of a loop, if any does. */
    public boolean isConvergent(Node node) {
        return !divergent.contains(node);
    }

    /** {@code parted} is how many blocks were open when lanes last parted, or -1. Only some lanes take a jump to one of those. */
    private void visit(List<Node> body, int parted) {
        int within = parted;
        for (Node node : body) {
            int jumps = partialJumps;
            switch (node) {
                case Instruction instruction -> instruction(instruction);
                case Node.If branch -> {
                    boolean uniform = isUniform(branch.condition());
                    branches += uniform ? 0 : 1;
                    visit(branch.then(), uniform ? within : depths.size());
                    visit(branch.otherwise(), uniform ? within : depths.size());
                    branches -= uniform ? 0 : 1;
                }
                case Node.Block block -> {
                    depths.put(block.label(), depths.size() + 1);
                    visit(block.body(), within);
                    apartUntil = apartUntil >= depths.size() ? NONE : apartUntil;
                    depths.remove(block.label());
                }
                case Node.Loop loop -> loop(loop, within);
                case Node.Jump jump -> {
                    if (leave(depths.getOrDefault(jump.target(), 0), within)) {
                        jump.target().parameters().forEach(this::vary);
                    }
                    pass(jump.arguments(), jump.target().parameters());
                }
                case Node.Exit _ -> leave(0, within);
            }
            within = jumps != partialJumps && apartUntil != NONE ? depths.size() : within;
        }
    }

    /** Returns whether only some lanes may leave for the end of the block at a depth. */
    private boolean leave(int depth, int parted) {
        if (depth <= parted) {
            apartUntil = Math.min(apartUntil, depth);
            partialJumps++;
        }
        return depth <= parted;
    }

    /** Lanes that leave a loop at different times are apart from its start. */
    private void loop(Node.Loop loop, int parted) {
        int known = carried.getOrDefault(loop, NONE);
        pass(loop.initial(), loop.parameters());
        apartUntil = Math.min(apartUntil, known);
        visit(loop.body(), known == NONE ? parted : depths.size());
        pass(loop.next(), loop.parameters());
        if (apartUntil < known) {
            carried.put(loop, apartUntil);
            changed = true;
        }
        if (isApart()) {
            divergent.add(loop);
        }
    }

    private boolean isApart() {
        return apartUntil != NONE || branches > 0;
    }

    private void instruction(Instruction in) {
        if (in.operation() instanceof Operation.Barrier && isApart()) {
            divergent.add(in);
        }
        if (!in.results().isEmpty() && !(isUniformOperation(in) && Collections.disjoint(varying, in.operands()))) {
            varying.addAll(in.results());
        }
    }

    private boolean isUniformOperation(Instruction in) {
        return switch (in.operation()) {
            case Op _, UndefinedIf _, Operation.Size _, ImageOperation.Query _ -> true;
            case Input.BuiltIn input ->
                switch (input.builtIn()) {
                    case SpvBuiltInNumWorkgroups,
                            SpvBuiltInWorkgroupId,
                            SpvBuiltInSubgroupSize,
                            SpvBuiltInNumSubgroups -> true;
                    default -> false;
                };
            case Operation.Load _ -> {
                MemoryAccess access = Objects.requireNonNull(accesses.of(in));
                yield !accesses.isPrivate(access)
                        && !accesses.isShared(access)
                        && !accesses.isContended(access)
                        && access.variable() != MemoryAccess.UNKNOWN;
            }
            default -> false;
        };
    }

    private void pass(List<Value> arguments, List<Temp> parameters) {
        for (int n = 0; n < parameters.size(); n++) {
            if (!isUniform(arguments.get(n))) {
                vary(parameters.get(n));
            }
        }
    }

    private void vary(Value parameter) {
        changed |= varying.add(parameter);
    }
}
