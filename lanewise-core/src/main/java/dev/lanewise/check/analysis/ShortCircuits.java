package dev.lanewise.check.analysis;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * BatchOrder the branches that compilers make of {@code &&} and {@code ||} back into operations, where the right side only
 * computes. An undefined left side then decides nothing if the right side settles the result.
 */
public final class ShortCircuits extends Rewriter {
    private final Set<Label> operators = new HashSet<>();

    public ShortCircuits(Program program) {
        List<Node.Block> blocks = new ArrayList<>();
        Nodes.forEach(program.body(), node -> {
            if (node instanceof Node.Block block) {
                blocks.add(block);
            }
        });
        for (Node.Block block : blocks.reversed()) {
            List<Temp> results = block.label().parameters();
            if (results.size() == 1
                    && results.getFirst().type() == Type.BOOL
                    && computes(block.body(), block.label())) {
                operators.add(block.label());
            }
        }
    }

    private boolean computes(List<Node> body, Label end) {
        for (Node node : body) {
            boolean computes = switch (node) {
                case Instruction instruction -> instruction.operation().effect() == Effect.PURE;
                case Node.If branch -> branch.otherwise().isEmpty() && computes(branch.then(), end);
                case Node.Block block -> operators.contains(block.label());
                case Node.Jump jump -> jump.target() == end;
                case Node.Loop _, Node.Exit _ -> false;
            };
            if (!computes) {
                return false;
            }
        }
        return !body.isEmpty() && body.getLast() instanceof Node.Jump;
    }

    @Override
    protected void block(Node.Block block) {
        if (operators.contains(block.label())) {
            bind(block.label().parameters().getFirst(), value(block.body()));
        } else {
            super.block(block);
        }
    }

    /** No check needs to know what the source calls a value. */
    @Override
    protected void instruction(Instruction instruction) {
        if (!(instruction.operation() instanceof Operation.Assigned)) {
            super.instruction(instruction);
        }
    }

    private Value value(List<Node> body) {
        for (int n = 0; ; n++) {
            if (body.get(n) instanceof Node.Jump jump) {
                return map(jump.arguments().getFirst());
            }
            if (body.get(n) instanceof Node.If branch) {
                Value condition = map(branch.condition());
                Value then = given(condition, true, value(branch.then()));
                return out.select(condition, then, given(condition, false, value(body.subList(n + 1, body.size()))));
            }
            body(body.subList(n, n + 1));
        }
    }

    /** Compilers pass the left side on as the result where it settles it. There it is a constant, and so defined. */
    private Value given(Value condition, boolean holds, Value result) {
        if (result.equals(condition)) {
            return Constant.of(holds);
        }
        return result.equals(out.op(Op.BNOT, condition)) ? Constant.of(!holds) : result;
    }
}
