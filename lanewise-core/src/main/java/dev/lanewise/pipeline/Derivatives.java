package dev.lanewise.pipeline;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Instruction;
import org.jspecify.annotations.Nullable;

/** Takes derivatives across quads: those of fragments, and the derivative groups of workgroups. */
final class Derivatives implements Extension {
    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return instruction.operation() instanceof Derivative derivative ? call -> run(derivative, call) : null;
    }

    private static void run(Derivative derivative, Call call) {
        float[] values = call.floats(0);
        float[] result = call.floatResult(0);
        long[] active = call.active();
        // Lanes 0 and 3 lie in different rows and columns, so their two differences are all that a quad has.
        int firstTo = derivative.to(0);
        int lastFrom = derivative.from(3);
        int lastTo = derivative.to(3);
        int firstLanes = 1 | 1 << firstTo;
        int lastLanes = 1 << lastFrom | 1 << lastTo;
        boolean alongY = derivative.alongY();
        for (int quad = 0; quad < call.batch().lanes(); quad += 4) {
            int on = (int) (active[quad >> 6] >>> quad);
            float first = (on & firstLanes) == firstLanes ? values[quad + firstTo] - values[quad] : 0;
            float last = (on & lastLanes) == lastLanes ? values[quad + lastTo] - values[quad + lastFrom] : 0;
            result[quad] = first;
            result[quad + 1] = alongY ? last : first;
            result[quad + 2] = alongY ? first : last;
            result[quad + 3] = last;
        }
    }
}
