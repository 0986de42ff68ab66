package dev.lanewise.llvm.analysis;

import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Polling;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Rates;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The {@link Summary} of every node of a program. */
public final class Summaries {
    private final Prepared prepared;
    private final Rates rates;
    private final Polling polling;
    private final IdentityHashMap<Node, Summary> summaries = new IdentityHashMap<>();
    private final Map<Label, Integer> depths = new HashMap<>();
    private final Set<Value> used = new HashSet<>();
    private final boolean mayWait;
    private final boolean barriersInRegions;
    private final boolean atomicsOrdered;

    /** {@code oneChunk} says that a whole batch fits in a chunk. */
    Summaries(Prepared prepared, boolean oneChunk) {
        this.prepared = prepared;
        this.rates = prepared.rates();
        List<Node> body = prepared.program().body();
        this.polling = new Polling(prepared.program());
        boolean[] waits = {false};
        Nodes.forEach(body, node -> {
            used.addAll(Nodes.uses(node));
            waits[0] = waits[0] || (node instanceof Node.Loop loop && polling.mayWait(loop));
        });
        this.mayWait = waits[0];
        this.barriersInRegions = oneChunk && !mayWait;
        boolean ordered = false;
        for (Instruction instruction : Nodes.instructions(body)) {
            ordered |= instruction.operation() instanceof Operation.Atomic atomic
                    && (isUsed(instruction.result()) || !commutes(atomic.op()));
        }
        this.atomicsOrdered = ordered;
        summarize(prepared.prologue(), 0, false);
        summarize(body, 0, false);
    }

    private static boolean commutes(AtomicOp op) {
        return switch (op) {
            case ADD, SMIN, UMIN, SMAX, UMAX, AND, OR, XOR -> true;
            default -> false;
        };
    }

    public Summary of(Node node) {
        return Objects.requireNonNull(summaries.get(node));
    }

    public Summary of(List<Node> nodes) {
        Summary sum = Summary.EMPTY;
        for (Node node : nodes) {
            sum = sum.plus(of(node));
        }
        return sum;
    }

    public boolean isUsed(Temp temp) {
        return used.contains(temp);
    }

    /** Returns whether any loop may wait for another invocation. */
    public boolean mayWait() {
        return mayWait;
    }

    public Polling polling() {
        return polling;
    }

    /** {@code apart} says that other lanes of the batch may be waiting elsewhere. */
    private Summary summarize(List<Node> nodes, int depth, boolean apart) {
        Summary sum = Summary.EMPTY;
        for (Node node : nodes) {
            Summary summary = switch (node) {
                case Instruction instruction -> instruction(instruction);
                case Node.If branch -> {
                    boolean perLane = rates.of(branch.condition()).perLane();
                    yield Summary.of(perLane ? Summary.PER_LANE : 0)
                            .plus(summarize(branch.then(), depth, apart || perLane))
                            .plus(summarize(branch.otherwise(), depth, apart || perLane));
                }
                case Node.Block block -> {
                    depths.put(block.label(), depth + 1);
                    yield summarize(block.body(), depth + 1, apart || rates.divergent(block.label()))
                            .plus(Summary.of(perLane(block.label().parameters()) > 0 ? Summary.PER_LANE : 0))
                            .inBlock(depth + 1);
                }
                case Node.Loop loop ->
                    summarize(loop.body(), depth, apart)
                            .plus(Summary.of(mayWait && polling.mayWait(loop) ? Summary.WHOLE_BATCH : 0))
                            .inLoop(perLane(loop.parameters()));
                case Node.Jump jump ->
                    jump(Objects.requireNonNull(depths.get(jump.target())), rates.divergent(jump.target()));
                case Node.Exit _ -> jump(0, apart);
            };
            summaries.put(node, summary);
            sum = sum.plus(summary);
        }
        return sum;
    }

    private static Summary jump(int depth, boolean divergent) {
        return divergent
                ? new Summary(1, 0, 0, 0, depth, Summary.NOWHERE, Summary.PER_LANE)
                : new Summary(1, 0, 0, 0, Summary.NOWHERE, depth, 0);
    }

    private int perLane(List<Temp> temps) {
        int count = 0;
        for (Temp temp : temps) {
            count += rates.of(temp).perLane() ? 1 : 0;
        }
        return count;
    }

    private Summary instruction(Instruction instruction) {
        int lanes = instruction.results().isEmpty() || perLane(instruction.results()) > 0 ? Summary.PER_LANE : 0;
        Operation operation = instruction.operation();
        if (operation instanceof Input) {
            return Summary.EMPTY;
        }
        if (operation instanceof Operation.Atomic) {
            return new Summary(8, 0, 0, atomicsOrdered ? 1 : 0, Summary.NOWHERE, Summary.NOWHERE, lanes);
        }
        if (operation instanceof Operation.Access) {
            Memory memory = prepared.program().memoryOf(instruction.operand(0));
            int shared = operation instanceof Operation.Load ? Summary.READS_SHARED : Summary.WRITES_SHARED;
            int features = lanes | (memory != null && memory.perWorkgroup() ? shared : 0);
            return new Summary(lanes == 0 ? 1 : 4, 0, 0, 0, Summary.NOWHERE, Summary.NOWHERE, features);
        }
        if (operation instanceof Operation.Barrier barrier && barrier.executionScope() == SpvScopeWorkgroup) {
            return Summary.of(barriersInRegions ? Summary.WHOLE_WORKGROUP : Summary.WHOLE_BATCH);
        }
        if (operation instanceof MatrixOperation matrix && matrix.isSelfContained()) {
            int size = instruction.operands().size() + instruction.results().size();
            return new Summary(size, 0, 0, 0, Summary.NOWHERE, Summary.NOWHERE, lanes | Summary.WHOLE_SUBGROUP);
        }
        if (operation instanceof Operation.Barrier || operation instanceof Subgroup) {
            return Summary.of(lanes | Summary.WHOLE_SUBGROUP);
        }
        if (operation instanceof Operation.External external && !external.isSelfContained()) {
            return Summary.of(lanes | (external.rare() ? Summary.MAY_STOP : Summary.WHOLE_BATCH));
        }
        return Summary.of(lanes);
    }
}
