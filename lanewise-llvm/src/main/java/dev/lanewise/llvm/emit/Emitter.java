package dev.lanewise.llvm.emit;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.FrameLayout;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.opt.Prepared;

/** The way into this package. */
public final class Emitter {
    /** The one symbol that a module exports: {@code long run(long frame, long entry)}. */
    public static final String ENTRY = "run";

    /** A module in LLVM's assembly language, how many instructions it has, and the frame that it works on. */
    public record Assembly(String text, int instructions, FrameLayout layout) {}

    private Emitter() {}

    /** Emits a module, or throws {@link UnsupportedOperation} if the program has to stay with the interpreter */
    public static Assembly emit(Prepared program, BatchShape shape, InstructionSet instructions) {
        Analysis analysis = new Analysis(program, shape, instructions.width(), instructions.registers());
        Unit unit = new Unit(analysis, instructions);
        new BatchFunction(unit).emit();
        int rows = analysis.slots()
                .reserve(Math.multiplyExact(analysis.slots().rowBytes(), shape.capacity() / instructions.width()), 64);
        unit.module.add(
                "define i64 @" + ENTRY + "(ptr %frame, i64 %number) #0 {\n"
                        + "%rows = getelementptr i8, ptr %frame, i64 " + rows + "\n"
                        + "%entry = trunc i64 %number to i32\n"
                        + "%outcome = call i32 @batch(ptr %frame, ptr %frame, ptr %rows, i32 %entry)\n"
                        + "%wide = sext i32 %outcome to i64\n"
                        + "ret i64 %wide\n}\n"
                        + "attributes #0 = { nounwind \"min-legal-vector-width\"=\"512\" \"prefer-vector-width\"=\"512\" }\n",
                0);
        return new Assembly(unit.module.toString(), unit.module.instructions(), unit.layout());
    }
}
