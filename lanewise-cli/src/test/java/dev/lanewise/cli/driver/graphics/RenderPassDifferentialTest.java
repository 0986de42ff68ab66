package dev.lanewise.cli.driver.graphics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Channel;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Random render passes draw what they draw on lavapipe, to the precision of their formats, and raise no finding. */
class RenderPassDifferentialTest {
    private static final int CASES = 30;

    /** {@code -Dlanewise.fuzz.passes=N} tries N times as many. */
    private static final int ROUNDS = Integer.getInteger("lanewise.fuzz.passes", 1);

    @Test
    void agreeWithLavapipe() {
        List<String> wrong = new ArrayList<>();
        long samples = 0;
        for (int round = 0; round < ROUNDS; round++) {
            try (Gpu peer = Gpu.lavapipe();
                    Gpu own = Gpu.open("--check")) {
                for (int seed = round * CASES; seed < (round + 1) * CASES; seed++) {
                    RandomRenderPass expected = new RandomRenderPass(peer, seed);
                    RandomRenderPass actual = new RandomRenderPass(own, seed);
                    peer.finish();
                    own.finish();
                    samples += expected.samplesPassed.words()[0];
                    String difference = difference(expected, actual);
                    if (!difference.isEmpty()) {
                        wrong.add("\nseed " + seed + ": " + difference + ":" + actual);
                    }
                }
                assertEquals(List.of(), own.findings());
            }
        }
        assertEquals(List.of(), wrong);
        assertTrue(samples > 100L * CASES, "the passes hardly draw: " + samples);
    }

    private static String difference(RandomRenderPass expected, RandomRenderPass actual) {
        // With several samples, lavapipe's edges are less exact than its subpixel bits.
        int allowed = expected.isMultisampled() ? 4 : 0;
        for (int n = 0; n < expected.results.size(); n++) {
            Map<Integer, String> wrong = new TreeMap<>();
            Format format = expected.results.get(n).format();
            Storage theirs = Storage.of(expected.results.get(n).texels().words());
            Storage ours = Storage.of(actual.results.get(n).texels().words());
            for (int at = 0; at < ours.size(); at += format.bytes()) {
                for (Component component : format.components()) {
                    double a = format.value(theirs, at, component);
                    double b = format.value(ours, at, component);
                    if (!(Math.abs(a - b) <= tolerance(component) * Math.max(1, Math.abs(a)))) {
                        wrong.put(
                                at,
                                "texel %d has %s for %s in %s"
                                        .formatted(at / format.bytes(), b, a, component.channel()));
                    }
                }
            }
            if (wrong.size() > allowed) {
                return wrong.size() + " texels of result " + n + " differ; "
                        + wrong.values().iterator().next();
            }
        }
        int theirs = expected.samplesPassed.words()[0];
        int ours = actual.samplesPassed.words()[0];
        return Math.abs(ours - theirs) <= allowed ? "" : ours + " samples passed, and not " + theirs;
    }

    /** Each of a few blends may round either way, and lavapipe blends small formats with 8 bits. */
    private static double tolerance(Component component) {
        if (component.channel() == Channel.STENCIL || component.channel() == Channel.DEPTH) {
            return 1e-4;
        }
        return switch (component.numeric()) {
            case UNORM -> 2.001 * component.decode(1) + 3 / 255.0;
            case SRGB -> 3.001 * (1 - component.decode(254));
            default -> 1 / 128.0;
        };
    }
}
