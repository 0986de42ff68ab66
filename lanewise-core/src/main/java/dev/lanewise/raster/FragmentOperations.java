package dev.lanewise.raster;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.FragmentOperation.Place;
import dev.lanewise.ir.Instruction;
import dev.lanewise.lower.Port.Sampling;
import dev.lanewise.raster.Linkage.Varying;
import org.jspecify.annotations.Nullable;

/** Carries out {@link FragmentOperation}s. */
final class FragmentOperations implements Extension {
    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (instruction.operation() instanceof FragmentOperation.Interpolate interpolate) {
            Fragments fragments = (Fragments) batch.invocations();
            @Nullable Varying[] varyings = fragments.interpolation().varyings(interpolate.memory());
            return call -> interpolate(call, fragments, varyings, interpolate.place());
        }
        return instruction.operation() instanceof FragmentOperation.QuadIsIdle ? FragmentOperations::quadIsIdle : null;
    }

    private static void quadIsIdle(Call call) {
        long[] helpers = call.batch().helpers();
        long[] idle = call.longResult(0);
        for (int word = 0; word < helpers.length; word++) {
            long pairs = helpers[word] & helpers[word] >>> 1;
            idle[word] = (pairs & pairs >>> 2 & 0x1111_1111_1111_1111L) * 0xF;
        }
    }

    private static void interpolate(Call call, Fragments fragments, @Nullable Varying[] varyings, Place place) {
        Interpolation interpolation = fragments.interpolation();
        Interpolation.Pair positions =
                interpolation.positions(place == Place.CENTROID ? Sampling.CENTROID : Sampling.CENTER);
        int samples = fragments.framebuffer.samples();
        float[] result = call.floatResult(0);
        for (int lane = Masks.next(call.active(), 0); lane >= 0; lane = Masks.next(call.active(), lane + 1)) {
            double x = positions.first[lane];
            double y = positions.second[lane];
            if (place == Place.SAMPLE) {
                int sample = (int) call.bits(1, lane) & (samples - 1);
                x += SampleLocations.x(samples, sample) / 16.0 - 0.5;
                y += SampleLocations.y(samples, sample) / 16.0 - 0.5;
            } else if (place == Place.OFFSET) {
                x += Float.intBitsToFloat((int) call.bits(1, lane));
                y += Float.intBitsToFloat((int) call.bits(2, lane));
            }
            int word = (int) call.bits(0, lane);
            Varying varying = word >= 0 && word < varyings.length ? varyings[word] : null;
            result[lane] = varying == null ? 0 : interpolation.at(varying, lane, x, y);
        }
    }
}
