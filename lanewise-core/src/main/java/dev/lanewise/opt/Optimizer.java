package dev.lanewise.opt;

import dev.lanewise.ir.Program;
import java.util.Objects;

/** The passes, in order. */
public final class Optimizer {
    /** Loops are unrolled from the inside out, to this depth. */
    private static final int UNROLLED_DEPTH = 3;

    private Optimizer() {}

    /**
     * Turns variables into values and drops dead code, for an observer to instrument. Notes, undefined values and every
     * branch that is not constant stay.
     */
    public static Program simplify(Program program) {
        return DeadCode.apply(Promotion.apply(program, true));
    }

    /** Makes a program ready to run. */
    public static Prepared prepare(Program lowered, Target target) {
        Program program = DeadCode.apply(Promotion.apply(lowered, false));
        for (int depth = 0; ; depth++) {
            Program unrolled = depth < UNROLLED_DEPTH ? Unrolling.apply(program) : null;
            // Indices and pointers that were variables may be constants now.
            if (unrolled == null && !new PrivateScalars(program).any()) {
                break;
            }
            program = DeadCode.apply(Promotion.apply(unrolled == null ? program : unrolled, false));
        }
        program = Objects.requireNonNullElse(LoopExitSinking.apply(program), program);
        program = MatrixLoadSharing.apply(program);
        program = new Legalization(target).rewrite(program);
        program = new IfConversion(new Rates(program, target)).rewrite(program);
        program = DeadCode.apply(new Addressing(new Rates(program, target)).rewrite(program));
        return Scheduling.apply(program, new Rates(program, target));
    }
}
