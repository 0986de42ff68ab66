package dev.lanewise.check.uniformity;

import dev.lanewise.check.Check;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.List;

/** Finds operands that differ between lanes where they must not. */
public record UniformityCheck() implements Check {
    private static final Subgroup FIRST = new Subgroup.First("subgroupBroadcastFirst");
    private static final Subgroup ANY =
            new Subgroup.Combine("subgroupAny", Op.BOR, Constant.FALSE, Subgroup.Span.ALL, 0, false);

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        if (Nodes.instructions(program.body()).stream().noneMatch(in -> in.operation() instanceof Operation.Uniform)) {
            return program;
        }
        return new Rewriter() {
            @Override
            protected void instruction(Instruction in) {
                if (!(in.operation() instanceof Operation.Uniform note)) {
                    super.instruction(in);
                    return;
                }
                List<Value> operands = map(in.operands());
                Value differs = Constant.FALSE;
                for (Value operand : operands) {
                    if (!(operand instanceof Constant)) {
                        Value first = out.value(FIRST, operand.type(), operand);
                        differs = out.op(
                                Op.BOR, differs, out.op(operand.type() == Type.I64 ? Op.LNE : Op.INE, operand, first));
                    }
                }
                if (!differs.equals(Constant.FALSE)) {
                    out.branch(
                            out.value(ANY, Type.BOOL, differs),
                            () -> out.values(new UniformityProbe(note, operands.size()), List.of(), operands),
                            () -> {});
                }
            }
        }.rewrite(program);
    }
}
