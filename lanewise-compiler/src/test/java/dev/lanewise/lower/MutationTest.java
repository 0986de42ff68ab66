package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.spirv.SpirvModule;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Damages valid modules at random. Each must be read, lowered, optimised and run, or end in a diagnostic. {@code
 * -Dlanewise.fuzz.seconds=600} goes on for that long, from the seed {@code -Dlanewise.fuzz.seed}.
 */
class MutationTest {
    private static final int QUICK_ROUNDS = 400;
    private static final int HEADER_WORDS = 5;
    private static final int[] EDGES = {
        0, 1, 2, 3, 8, 16, 64, 255, 65536, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE, -1
    };
    private static final Settings SHORT = Settings.DEFAULT.withThreads(1).withTimeout(Duration.ofMillis(30));

    @Test
    void aDamagedModuleEndsInAResultOrADiagnostic() {
        List<SpirvModule> modules = List.of(
                        "pointers.spvasm",
                        "joins.spvasm",
                        "handles.spvasm",
                        "rare.spvasm",
                        "untyped.spvasm",
                        "matrices.comp",
                        "control-flow.comp",
                        "atomics.comp",
                        "layouts.comp",
                        "dot-products.comp",
                        "functions.comp",
                        "subgroups.comp")
                .stream()
                .map(Shaders::resource)
                .toList();
        long first = Long.getLong("lanewise.fuzz.seed", 0);
        long end = System.nanoTime()
                + Duration.ofSeconds(Long.getLong("lanewise.fuzz.seconds", 0)).toNanos();
        int ran = 0;
        for (long seed = first; seed < first + QUICK_ROUNDS || System.nanoTime() < end; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            // The small modules come first and are picked more often, since they give more rounds a second.
            SpirvModule module = modules.get(random.nextInt(1 + random.nextInt(modules.size())));
            try {
                ran += runs(damaged(module, random)) ? 1 : 0;
            } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertTrue(ran > QUICK_ROUNDS / 20, "too few modules got as far as running: " + ran);
    }

    static boolean runs(byte[] bytes) {
        try {
            SpirvModule module = SpirvModule.read(bytes, "damaged.spv");
            if (module.entryPoints().isEmpty()) {
                return false;
            }
            Lowered shader = Shaders.lower(module);
            Bindings bindings = new Bindings().push(new Storage(256));
            for (Resource resource : shader.resources()) {
                BufferRange range = BufferRange.of(new Storage(256));
                bindings.bind(
                        resource.set(),
                        resource.binding(),
                        Collections.nCopies(Math.clamp(resource.count(), 1, 64), range));
            }
            Shaders.run(shader, 2, SHORT, bindings);
            return true;
        } catch (LanewiseException e) {
            return false;
        }
    }

    static byte[] damaged(SpirvModule module, SplittableRandom random) {
        int[] words = module.words();
        List<int[]> instructions = new ArrayList<>();
        for (int at = HEADER_WORDS; at < words.length; at += words[at] >>> 16) {
            instructions.add(Arrays.copyOfRange(words, at, at + (words[at] >>> 16)));
        }
        for (int n = random.nextInt(3); n >= 0; n--) {
            damage(instructions, words[3], random);
        }
        ByteBuffer bytes = ByteBuffer.allocate(8 * words.length);
        Arrays.stream(words, 0, HEADER_WORDS).forEach(bytes::putInt);
        instructions.stream().flatMapToInt(Arrays::stream).forEach(bytes::putInt);
        return Arrays.copyOf(
                bytes.array(), random.nextInt(50) == 0 ? random.nextInt(bytes.position()) : bytes.position());
    }

    private static void damage(List<int[]> instructions, int bound, SplittableRandom random) {
        int place = random.nextInt(instructions.size());
        int[] victim = instructions.get(place);
        int word = random.nextInt(victim.length);
        int operand = Math.max(word, Math.min(1, victim.length - 1));
        switch (random.nextInt(10)) {
            case 0 -> instructions.remove(place);
            case 1 -> Collections.swap(instructions, place, random.nextInt(instructions.size()));
            case 2 -> victim[word] ^= 1 << random.nextInt(32);
            case 3 -> victim[operand] = EDGES[random.nextInt(EDGES.length)];
            case 4 -> victim[operand] = random.nextInt(bound);
            case 5 ->
                victim[0] = (victim[0] & 0xFFFF0000)
                        | (random.nextBoolean() ? random.nextInt(404) : (victim[0] + random.nextInt(-3, 4)) & 0xFFFF);
            case 6 -> {
                int[] resized = Arrays.copyOf(victim, Math.max(1, victim.length + random.nextInt(-2, 3)));
                Arrays.fill(resized, Math.min(victim.length, resized.length), resized.length, random.nextInt(bound));
                resized[0] = (resized.length << 16) | (victim[0] & 0xFFFF);
                instructions.set(place, resized);
            }
            default -> {
                // The same operand of a like instruction is often of the right kind, so the damage shows late.
                List<int[]> alike = instructions.stream()
                        .filter(other -> other[0] == victim[0] && other.length > operand)
                        .toList();
                victim[operand] = alike.get(random.nextInt(alike.size()))[operand];
            }
        }
    }
}
