package dev.lanewise.check;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves {@link Probe.Guarded} probes to the end of their run of instructions, under one branch on all their conditions.
 * A sound run then pays a test per probe, and its straight code stays in one piece for the JIT.
 */
final class GuardedProbes extends DeferringRewriter {
    /** More would keep too many values alive. */
    private static final int MOST_PROBES = 32;

    private final List<Node> pending = new ArrayList<>();
    private Value any = Constant.FALSE;

    private GuardedProbes() {}

    static Program apply(Program program) {
        return new GuardedProbes().rewriteAll(program);
    }

    @Override
    protected void instruction(Instruction instruction) {
        if (instruction.operation() == Operation.Helper.DEMOTE || pending.size() == MOST_PROBES) {
            flush();
        }
        if (instruction.operation() instanceof Probe.Guarded) {
            List<Value> operands = map(instruction.operands());
            any = any.equals(operands.getFirst()) ? any : out.op(Op.BOR, any, operands.getFirst());
            pending.add(new Instruction(instruction.operation(), operands, List.of(), instruction.origin()));
        } else {
            super.instruction(instruction);
        }
    }

    @Override
    protected void flush() {
        if (!pending.isEmpty()) {
            out.add(new Node.If(any, new ArrayList<>(pending), List.of(), out.origin()));
            pending.clear();
            any = Constant.FALSE;
        }
    }
}
