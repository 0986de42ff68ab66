package dev.lanewise.check.arithmetic;

import dev.lanewise.check.Check;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.opt.UndefinedIfs;
import java.util.List;

/** Finds results that the specification leaves undefined, and that are then used. */
public record ArithmeticCheck() implements Check {
    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return new Rewriter() {
            @Override
            protected void instruction(Instruction in) {
                if (in.operation() instanceof UndefinedIf undefined) {
                    List<Value> operands = map(in.operands());
                    bind(
                            in.result(),
                            new UndefinedOperation(undefined)
                                    .mark(out, operands.get(0), operands.get(1), operands.subList(2, operands.size())));
                } else {
                    super.instruction(in);
                }
            }
        }.rewrite(program);
    }

    /** Returns a shader as it is on a device with {@code maintenance8}, which defines the remainders of negative numbers. */
    public static Lowered withMaintenance8(Lowered shader) {
        return shader.rewritten(
                program -> UndefinedIfs.drop(program, reason -> reason == UndefinedIf.Reason.NEGATIVE_REMAINDER));
    }
}
