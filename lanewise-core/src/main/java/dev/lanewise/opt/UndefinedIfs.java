package dev.lanewise.opt;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.UndefinedIf;
import java.util.function.Predicate;

/** Removes {@link UndefinedIf}s, for those who want the plain arithmetic. */
public final class UndefinedIfs extends Rewriter {
    private final Predicate<UndefinedIf.Reason> dropped;

    private UndefinedIfs(Predicate<UndefinedIf.Reason> dropped) {
        this.dropped = dropped;
    }

    public static Program drop(Program program, Predicate<UndefinedIf.Reason> dropped) {
        return new UndefinedIfs(dropped).rewrite(program);
    }

    @Override
    protected void instruction(Instruction in) {
        if (in.operation() instanceof UndefinedIf undefined && dropped.test(undefined.reason())) {
            bind(in.result(), map(in.operand(0)));
        } else {
            super.instruction(in);
        }
    }
}
