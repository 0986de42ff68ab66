package dev.lanewise.pipeline.emulation;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries out {@link AllHere}, for {@link WeakReconvergence}. */
public final class ConvergenceTests implements Extension {
    /** Gives whether all the invocations that were launched in the lane's workgroup, or in its subgroup, are active. */
    record AllHere(boolean workgroup) implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.READS;
        }
    }

    private static final class Launched {
        long[] lanes = {};
    }

    @Override
    public void started(Batch batch) {
        batch.scratch(Launched.class, Launched::new).lanes =
                batch.withoutHelpers(batch.live()).clone();
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (!(instruction.operation() instanceof AllHere(boolean workgroup))) {
            return null;
        }
        return call -> {
            int perWorkgroup = batch.invocations().lanesPerWorkgroup();
            int span = workgroup && perWorkgroup != 0 && !batch.split() ? perWorkgroup : batch.subgroupSize();
            long[] launched = batch.scratch(Launched.class, Launched::new).lanes;
            for (int first = 0; first < batch.lanes(); first += span) {
                int end = Math.min(first + span, batch.lanes());
                boolean all = IntStream.range(first, end)
                        .allMatch(lane -> !Masks.get(launched, lane) || Masks.get(call.active(), lane));
                for (int lane = first; lane < end; lane++) {
                    call.setResult(0, lane, all ? 1 : 0);
                }
            }
        };
    }
}
