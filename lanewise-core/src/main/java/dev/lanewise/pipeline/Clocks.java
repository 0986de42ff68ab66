package dev.lanewise.pipeline;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Clock;
import dev.lanewise.ir.Instruction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the host's monotonic clock for shaders. The lanes that read it together get the same time. */
final class Clocks implements Extension {
    private static final long START = System.nanoTime();

    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return instruction.operation() instanceof Clock
                ? call -> Arrays.fill(call.longResult(0), System.nanoTime() - START)
                : null;
    }
}
