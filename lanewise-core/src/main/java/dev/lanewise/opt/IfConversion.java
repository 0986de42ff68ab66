package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Replaces short branches that only compute values with selects that need no masks. */
final class IfConversion extends Rewriter {
    /** The most instructions in both arms together. Past it, skipping an arm that no lane takes is worth a branch. */
    private static final int BUDGET = 24;

    private static final int MOST_LOADS = 2;

    private final Rates rates;
    private final Set<Value> convertible = new HashSet<>();

    IfConversion(Rates rates) {
        this.rates = rates;
    }

    @Override
    protected void branch(Node.If branch) {
        boolean perLane = rates.of(branch.condition()).perLane();
        Value condition = map(branch.condition());
        out.at(branch.origin());
        // The copy of the branch tests either polarity.
        if (perLane) {
            convertible.add(condition);
            convertible.add(out.op(Op.BNOT, condition));
        }
        super.branch(branch);
    }

    @Override
    protected void block(Node.Block block) {
        Label label = block.label();
        open(label, renew(label.parameters()));
        List<Node> body = out.nested(() -> {
            body(block.body());
            while (mergeLastTwoJumps(label)) {
                forgetJump(label);
            }
        });
        close(label, label.parameters(), body);
    }

    /** Turns a body's {@code if (c) { A; jump a }; B; jump b} into {@code A; B; jump c ? a : b}. */
    private boolean mergeLastTwoJumps(Label original) {
        List<Node> body = out.nodes();
        if (body.isEmpty() || !(body.getLast() instanceof Node.Jump last) || last.target() != copyOf(original)) {
            return false;
        }
        int at = body.size() - 2;
        while (at >= 0 && isCheap(body.get(at))) {
            at--;
        }
        if (at < 0
                || !(body.get(at) instanceof Node.If branch)
                || !branch.otherwise().isEmpty()
                || !(branch.then().getLast() instanceof Node.Jump first)
                || first.target() != last.target()) {
            return false;
        }
        List<Node> arm = branch.then().subList(0, branch.then().size() - 1);
        int size = arm.size() + body.size() - 2 - at;
        if (size > (convertible.contains(branch.condition()) ? BUDGET : BUDGET / 6)) {
            return false;
        }
        int loads = 0;
        for (Node node : body.subList(at + 1, body.size() - 1)) {
            loads += isLoad(node) ? 1 : 0;
        }
        for (Node node : arm) {
            loads += isLoad(node) ? 1 : 0;
            if (!isCheap(node)) {
                return false;
            }
        }
        if (loads > (convertible.contains(branch.condition()) ? MOST_LOADS : 0)) {
            return false;
        }
        body.remove(at);
        body.addAll(at, arm);
        out.reopen();
        out.at(branch.origin());
        List<Value> arguments = new ArrayList<>();
        for (int n = 0; n < last.arguments().size(); n++) {
            arguments.add(out.select(
                    branch.condition(),
                    first.arguments().get(n),
                    last.arguments().get(n)));
        }
        out.add(new Node.Jump(last.target(), arguments, last.origin()));
        return true;
    }

    private static boolean isCheap(Node node) {
        return isLoad(node) || (node instanceof Instruction instruction && instruction.operation() instanceof Op);
    }

    /** A load is harmless wherever it points, so lanes that would have skipped it may make it. */
    private static boolean isLoad(Node node) {
        return node instanceof Instruction instruction
                && instruction.operation() instanceof Operation.Load load
                && instruction.operand(0) instanceof Constant
                && !load.coherence().isVolatile();
    }
}
