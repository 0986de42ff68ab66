package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes out short loops whose trip count is constant. That joins their iterations into one region, and makes constant
 * the indices of private arrays, which can then become values.
 */
final class Unrolling extends Rewriter {
    /** The most nodes that one loop may become. More would cost the JIT more time than the loop's overhead does. */
    private static final int BUDGET = 320;

    /** The budget of a loop that indexes private memory, which has more to gain. */
    private static final int PRIVATE_BUDGET = 1024;

    /** The most nodes that unrolling may add to a program, so that compile time stays linear. */
    private static final int TOTAL_BUDGET = 8192;

    private final Program program;
    private int added;

    private Unrolling(Program program) {
        this.program = program;
    }

    /** Unrolls the innermost loops that qualify. Returns null if there are none. */
    static @Nullable Program apply(Program program) {
        Unrolling pass = new Unrolling(program);
        boolean[] any = {false};
        Nodes.forEach(
                program.body(),
                node -> any[0] = any[0] || (node instanceof Node.Loop loop && pass.unrolledSize(loop) > 0));
        return any[0] ? pass.rewrite(program) : null;
    }

    @Override
    protected void loop(Node.Loop loop) {
        int size = added < TOTAL_BUDGET ? unrolledSize(loop) : 0;
        if (size == 0) {
            super.loop(loop);
            return;
        }
        added += size;
        // The builder folds what the simulation did, so the exit's jump comes and closes the body.
        List<Value> values = map(loop.initial());
        while (true) {
            for (int n = 0; n < values.size(); n++) {
                bind(loop.parameters().get(n), values.get(n));
            }
            body(loop.body());
            if (out.closed()) {
                return;
            }
            values = map(loop.next());
        }
    }

    /** Returns how many nodes a loop would become, or 0 if it should stay. */
    private int unrolledSize(Node.Loop loop) {
        List<Node> nodes = new ArrayList<>();
        Nodes.forEach(loop.body(), nodes::add);
        int budget = BUDGET;
        for (Node node : nodes) {
            if (node instanceof Node.Loop) {
                return 0;
            }
            if (node instanceof Instruction instruction && indexesSmallPrivate(instruction)) {
                budget = PRIVATE_BUDGET;
            }
        }
        if (!Nodes.continues(loop.body())) {
            return nodes.size();
        }
        int trips = trips(loop, budget / Math.max(1, nodes.size()));
        return trips < 0 ? 0 : (trips + 1) * nodes.size();
    }

    private boolean indexesSmallPrivate(Instruction instruction) {
        Memory memory =
                instruction.operation() instanceof Operation.Access ? program.memoryOf(instruction.operand(0)) : null;
        return memory != null
                && (memory.space() == Memory.Simple.PRIVATE || memory.space() instanceof Memory.Table)
                && memory.size() <= 256;
    }

    /** Runs a loop on its constants alone. Returns after how many whole iterations every lane has left, or -1. */
    private static int trips(Node.Loop loop, int most) {
        List<@Nullable Value> carried = new ArrayList<>(loop.initial());
        for (int trip = 0; trip <= most; trip++) {
            Map<Value, Constant> known = new HashMap<>();
            for (int n = 0; n < carried.size(); n++) {
                if (carried.get(n) instanceof Constant constant) {
                    known.put(loop.parameters().get(n), constant);
                }
            }
            boolean decided = false;
            for (Node node : loop.body()) {
                if (node instanceof Instruction instruction && instruction.operation() instanceof Op op) {
                    evaluate(op, instruction, known);
                } else if (node instanceof Node.If branch && !Nodes.continues(branch.then())) {
                    Constant condition = known.get(branch.condition());
                    if (Constant.TRUE.equals(condition)) {
                        return trip;
                    }
                    decided |= condition != null;
                }
            }
            if (!decided) {
                return -1;
            }
            for (int n = 0; n < carried.size(); n++) {
                carried.set(
                        n,
                        loop.next().get(n) instanceof Constant constant
                                ? constant
                                : known.get(loop.next().get(n)));
            }
        }
        return -1;
    }

    private static void evaluate(Op op, Instruction instruction, Map<Value, Constant> known) {
        long[] bits = new long[3];
        for (int n = 0; n < instruction.operands().size(); n++) {
            Constant operand =
                    instruction.operand(n) instanceof Constant constant ? constant : known.get(instruction.operand(n));
            if (operand == null) {
                return;
            }
            bits[n] = operand.bits();
        }
        known.put(instruction.result(), new Constant(op.result(), op.apply(bits[0], bits[1], bits[2])));
    }
}
