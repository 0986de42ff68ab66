package dev.lanewise.pipeline;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Instruction;
import dev.lanewise.lower.Printf;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out {@code debugPrintfEXT}: a line for each invocation that calls it, helpers aside. */
final class Printing implements Extension {
    private final Consumer<String> printer;

    Printing(Consumer<String> printer) {
        this.printer = printer;
    }

    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return instruction.operation() instanceof Printf printf
                ? call -> print(printf, new long[instruction.operands().size()], call)
                : null;
    }

    /** Lines come in the same order on every run. */
    @Override
    public boolean serial() {
        return true;
    }

    private void print(Printf printf, long[] operands, Call call) {
        long[] lanes = call.batch().withoutHelpers(call.active());
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            for (int n = 0; n < operands.length; n++) {
                operands[n] = call.bits(n, lane);
            }
            printer.accept(call.batch().invocations().describe(lane) + ": "
                    + printf.text(operands).stripTrailing());
        }
    }
}
