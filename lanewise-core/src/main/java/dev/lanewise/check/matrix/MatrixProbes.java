package dev.lanewise.check.matrix;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.List;

/** Turns each {@link Operation.Cooperative} note into tests. */
final class MatrixProbes extends Rewriter {
    /** Whether the active lanes have been counted since they could last change, so that one branch is one finding. */
    private boolean counted;

    @Override
    protected void instruction(Instruction in) {
        if (in.operation() instanceof Operation.Cooperative note) {
            probe(note, map(in.operands()));
        } else if (!(in.operation() instanceof Operation.OwnElement)) {
            super.instruction(in);
        }
    }

    private void probe(Operation.Cooperative note, List<Value> operands) {
        if (!counted) {
            Subgroup count = new Subgroup.Combine("", Op.IADD, Constant.ZERO, Subgroup.Span.ALL, 0, false);
            Value size = out.value(new Input.BuiltIn(SpvBuiltInSubgroupSize, 0), Type.I32);
            Value active = out.value(count, Type.I32, Constant.i32(1));
            out.effect(new MatrixProbe.Divergent(note.name()), out.op(Op.INE, active, size), active);
            counted = true;
        }

        if (note.alignment() == 0) {
            operands.forEach(scalar -> test(new MatrixProbe.Differs(note.name(), "the same scalar"), differs(scalar)));
            return;
        }
        Value offset = operands.get(1);
        Value stride = operands.get(2);
        test(
                new MatrixProbe.Differs(note.name(), "the same pointer"),
                out.op(Op.BOR, differs(operands.get(0)), differs(offset)));
        test(new MatrixProbe.Differs(note.name(), "the same stride"), differs(stride));
        Value spare = out.op(Op.IAND, out.op(Op.IOR, offset, stride), Constant.i32(note.alignment() - 1));
        Value misaligned = out.op(Op.INE, spare, Constant.ZERO);
        if (!misaligned.equals(Constant.FALSE)) {
            out.effect(new MatrixProbe.Misaligned(note.name(), note.alignment()), misaligned, offset, stride);
        }
    }

    private Value differs(Value bits) {
        if (bits instanceof Constant) {
            return Constant.FALSE;
        }
        return out.op(
                bits.type() == Type.I64 ? Op.LNE : Op.INE, bits, out.value(new Subgroup.First(""), bits.type(), bits));
    }

    private void test(MatrixProbe probe, Value broken) {
        if (!broken.equals(Constant.FALSE)) {
            out.effect(probe, broken);
        }
    }

    /** Lanes that part in a branch meet again after it, unless some leave. */
    @Override
    protected void branch(Node.If branch) {
        super.branch(branch);
        counted &= !leaves(branch);
    }

    @Override
    protected List<Node> arm(List<Node> nodes) {
        boolean before = counted;
        counted = false;
        List<Node> copy = super.arm(nodes);
        // Where this arm leaves, the other is copied as what follows the branch.
        counted = before && Nodes.continues(nodes);
        return copy;
    }

    @Override
    protected void block(Node.Block block) {
        super.block(block);
        counted = false;
    }

    @Override
    protected void loop(Node.Loop loop) {
        counted = false;
        super.loop(loop);
    }

    private static boolean leaves(Node.If branch) {
        boolean[] any = {false};
        Nodes.forEach(List.of(branch), node -> any[0] |= node instanceof Node.Jump || node instanceof Node.Exit);
        return any[0];
    }
}
