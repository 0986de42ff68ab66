package dev.lanewise.sweep.suspects;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Rewriter;
import java.util.List;

/** Gives a constant that one SPIR-V instruction works with the value that it should have on the failing device. */
public record Repair(Origin origin, Op op, Constant written, Constant wanted) {
    /** Returns a shader with these repairs, of which those that belong to other shaders do nothing. */
    public static Lowered applyAll(List<Repair> repairs, Lowered shader) {
        Rewriter rewriter = new Rewriter() {
            @Override
            protected void instruction(Instruction instruction) {
                List<Value> operands = map(instruction.operands());
                for (Repair repair : repairs) {
                    int side = operands.lastIndexOf(repair.written);
                    if (side >= 0
                            && instruction.operation() == repair.op
                            && instruction.origin().equals(repair.origin)) {
                        operands.set(side, repair.wanted);
                        break;
                    }
                }
                copy(instruction, operands);
            }
        };
        return shader.withProgram(rewriter.rewrite(Optimizer.simplify(shader.program())));
    }
}
