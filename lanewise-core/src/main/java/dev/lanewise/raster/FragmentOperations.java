package dev.lanewise.raster;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordKHR;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInBaryCoordNoPerspKHR;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.FragmentOperation.Place;
import dev.lanewise.ir.Instruction;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.Port.Sampling;
import dev.lanewise.raster.Linkage.Varying;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries out {@link FragmentOperation}s. */
final class FragmentOperations implements Extension {
    private final StagePorts inputs;
    private final Supplier<Linkage> linkage;

    /** {@code linkage} is not asked before a batch runs. */
    FragmentOperations(StagePorts inputs, Supplier<Linkage> linkage) {
        this.inputs = inputs;
        this.linkage = linkage;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return switch (instruction.operation()) {
            case FragmentOperation.Interpolate interpolate -> {
                @Nullable Port[] ports = inputs.words(interpolate.memory());
                yield call -> interpolate(call, ports, interpolate.place());
            }
            case FragmentOperation.QuadIsIdle _ -> FragmentOperations::quadIsIdle;
            case FragmentOperation.FramebufferPosition _ -> FragmentOperations::position;
            default -> null;
        };
    }

    private static void quadIsIdle(Call call) {
        long[] helpers = call.batch().helpers();
        long[] idle = call.longResult(0);
        for (int word = 0; word < helpers.length; word++) {
            long pairs = helpers[word] & helpers[word] >>> 1;
            idle[word] = (pairs & pairs >>> 2 & 0x1111_1111_1111_1111L) * 0xF;
        }
    }

    private static void position(Call call) {
        Fragments fragments = (Fragments) call.batch().invocations();
        Rectangle area = fragments.framebuffer.renderArea();
        int[] xs = call.intResult(0);
        int[] ys = call.intResult(1);
        int[] layers = call.intResult(2);
        for (int lane = 0; lane < 4 * fragments.quads; lane++) {
            xs[lane] = Math.max(area.left(), Math.min(fragments.x(lane), area.right() - 1));
            ys[lane] = Math.max(area.top(), Math.min(fragments.y(lane), area.bottom() - 1));
            layers[lane] = fragments.layer(lane);
        }
    }

    private void interpolate(Call call, @Nullable Port[] ports, Place place) {
        Fragments fragments = (Fragments) call.batch().invocations();
        Interpolation.Pair positions =
                fragments.interpolation().positions(place == Place.CENTROID ? Sampling.CENTROID : Sampling.CENTER);
        int samples = fragments.framebuffer.samples();
        Linkage linked = linkage.get();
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
            Port port = word >= 0 && word < ports.length ? ports[word] : null;
            result[lane] = port == null ? 0 : valueAt(fragments, port, linked.varying(port), lane, x, y);
        }
    }

    private static float valueAt(
            Fragments fragments, Port port, @Nullable Varying varying, int lane, double x, double y) {
        if (varying != null) {
            return fragments.interpolation().at(varying, lane, x, y);
        }
        int builtIn = port.slot().builtIn();
        if (builtIn != SpvBuiltInBaryCoordKHR && builtIn != SpvBuiltInBaryCoordNoPerspKHR) {
            return 0;
        }
        int corner = port.slot().component();
        return fragments
                .interpolation()
                .mixAt(
                        fragments.planes(lane),
                        builtIn == SpvBuiltInBaryCoordKHR,
                        x,
                        y,
                        corner == 0 ? 1 : 0,
                        corner == 1 ? 1 : 0,
                        corner == 2 ? 1 : 0);
    }
}
