package dev.lanewise.cli.driver.image;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.VK10.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.image.Component;
import dev.lanewise.image.Format;
import dev.lanewise.memory.Storage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random transfers give what they give on lavapipe: copies bit for bit, and the rest to the precision of their formats. */
class TransfersDifferentialTest {
    /** {@code -Dlanewise.fuzz.transfers=N} tries N times as many. */
    private static final int ROUNDS = Integer.getInteger("lanewise.fuzz.transfers", 1);

    @ParameterizedTest
    @EnumSource
    void agreeWithLavapipe(RandomTransfer.Command command) {
        int cases = switch (command) {
            case BLIT -> 40;
            case RESOLVE -> 8;
            default -> 100;
        };
        List<String> wrong = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            try (Gpu peer = Gpu.lavapipe();
                    Gpu own = Gpu.open("--check")) {
                Map<Integer, Integer> features = sharedFeatures(peer, own);
                for (int seed = round * cases; seed < (round + 1) * cases; seed++) {
                    RandomTransfer expected = new RandomTransfer(peer, seed, features, command);
                    RandomTransfer actual = new RandomTransfer(own, seed, features, command);
                    peer.finish();
                    own.finish();
                    String difference =
                            difference(expected, actual, command.compareTo(RandomTransfer.Command.COPY) <= 0);
                    if (!difference.isEmpty()) {
                        wrong.add("\nseed " + seed + ":" + actual + " " + difference);
                    }
                }
                assertEquals(List.of(), own.findings());
            }
        }
        assertEquals(List.of(), wrong);
    }

    private static Map<Integer, Integer> sharedFeatures(Gpu peer, Gpu own) {
        Map<Integer, Integer> features = new TreeMap<>();
        for (int format = 1; format <= VK_FORMAT_ASTC_12x12_SRGB_BLOCK; format++) {
            int both = TestImage.features(peer, format) & TestImage.features(own, format);
            if ((both & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) != 0) {
                features.put(format, both);
            }
        }
        return features;
    }

    private static String difference(RandomTransfer expected, RandomTransfer actual, boolean exact) {
        for (int n = 0; n < expected.results().size(); n++) {
            Format format = expected.results().get(n).format();
            Storage theirs = Storage.of(expected.results().get(n).texels().words());
            Storage ours = Storage.of(actual.results().get(n).texels().words());
            if (format.compression() != null) {
                if (!ours.hasSameBytes(theirs)) {
                    return "result " + n + " differs";
                }
                continue;
            }
            for (int at = 0; at + format.bytes() <= ours.size(); at += format.bytes()) {
                for (Component component : format.components()) {
                    double a = format.value(theirs, at, component);
                    double b = format.value(ours, at, component);
                    boolean same = component.raw(theirs, at) == component.raw(ours, at);
                    if (!same && (exact || !(Math.abs(a - b) <= tolerance(component)))) {
                        return "texel %d of result %d has %s for %s in %s"
                                .formatted(at / format.bytes(), n, b, a, component.channel());
                    }
                }
            }
        }
        return "";
    }

    /** A step of the format either way, and filter weights of 8 bits on three axes. */
    private static double tolerance(Component component) {
        double step = switch (component.numeric()) {
            case UNORM, SNORM -> component.decode(1);
            case SRGB -> 1 - component.decode(254);
            case UFLOAT -> 1 / 32.0;
            default -> 0;
        };
        return component.numeric().isInteger() ? 0 : 1.001 * step + 3 / 256.0;
    }
}
