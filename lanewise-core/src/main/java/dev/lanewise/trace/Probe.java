package dev.lanewise.trace;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells the tracer that lanes have come to a line.
 *
 * @param subject the assignment or the store whose operands it has; null where there is only the line to tell
 */
record Probe(@Nullable Operation subject) implements Operation.External {
    @Override
    public Effect effect() {
        return Effect.WRITES;
    }

    /** Returns a program with a probe at everything that its author would call a step. */
    static Program addTo(Program program) {
        return new Rewriter() {
            @Override
            protected void instruction(Instruction instruction) {
                Operation operation = instruction.operation();
                List<Value> operands = map(instruction.operands());
                if (operation instanceof Operation.Assigned) {
                    out.values(new Probe(operation), List.of(), operands);
                } else if (operation instanceof Operation.Store) {
                    Memory memory = program.memoryOf(operands.getFirst());
                    if (memory == null || !memory.perInvocation()) {
                        out.values(new Probe(operation), List.of(), operands);
                    }
                } else if (operation.effect() == Effect.WRITES && !(operation instanceof Operation.Note)) {
                    out.effect(new Probe(null));
                }
                copy(instruction, operands);
            }

            @Override
            protected void branch(Node.If branch) {
                pass(branch.origin());
                super.branch(branch);
            }

            @Override
            protected void jump(Node.Jump jump) {
                pass(jump.origin());
                super.jump(jump);
            }

            @Override
            protected void exit(Node.Exit exit) {
                pass(exit.origin());
                super.exit(exit);
            }

            private void pass(Origin origin) {
                out.at(origin);
                out.effect(new Probe(null));
            }
        }.rewrite(program);
    }
}
