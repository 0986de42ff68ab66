package dev.lanewise.script;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.GraphicsCommand;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.parse.ScriptParser;
import dev.lanewise.script.run.CompiledScript;
import dev.lanewise.script.run.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * Damaged scripts end in a result or a diagnostic. {@code -Dlanewise.fuzz.seconds=600} goes on for that long, and
 * {@code -Dlanewise.fuzz.seed} picks other mutations.
 */
class ScriptFuzzTest {
    private static final int QUICK_ROUNDS = 3000;

    /** Larger buffers take long to set up, and teach nothing new. */
    private static final int MOST_BYTES = 1 << 18;

    private static final List<String> AWKWARD = List.of(
            ("0 -1 1 3 64 65536 2147483647 2147483648 4294967295 9223372036854775807 -9223372036854775808 0x 0xffffffff"
                            + " 1e999 nan . - % ( ) , \\ \" # [ ] [] END \n \n[test]\n float[9] mat4x4<double>[] D16_UNORM"
                            + " D24_UNORM_S8_UINT E5B9G9R9_UFLOAT_PACK32 R64G64B64_SFLOAT S8_UINT SAMPLES DIM_3D DIM_1D"
                            + " DEPTH WIDTH STRIDE FILE PNG TEXT BINARY BASE_MIP_LEVEL resolve multi TYPE SPIRV-HEX"
                            + " EQ_BUFFER storage_image storage_texel_buffer SAMPLER_ARRAY DRAW_MESH_TASKS \u00e9")
                    .split(" ", -1));

    @Test
    void everyMutationEndsInAResultOrADiagnostic() throws IOException {
        List<List<String>> samples = new ArrayList<>();
        for (String name : Samples.NAMES) {
            samples.add(List.of(Files.readString(Samples.path(name)).split("(?<=\\s)(?=\\S)", -1)));
        }
        Random random = new Random(Long.getLong("lanewise.fuzz.seed", 1));
        long end = System.nanoTime() + Long.getLong("lanewise.fuzz.seconds", 0) * 1_000_000_000;
        int accepted = 0;
        int round = 0;
        for (; round < QUICK_ROUNDS || System.nanoTime() < end; round++) {
            String text = mutate(samples, random);
            try {
                exercise(ScriptParser.parse(Path.of("fuzz.amber"), text));
                accepted++;
            } catch (LanewiseException refused) {
                assertTrue(refused.findings().getFirst().location().line() > 0, () -> refused + " in\n" + text);
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError crash) {
                throw new AssertionError("round " + round + ":\n" + text, crash);
            }
        }
        if (round > QUICK_ROUNDS) {
            System.out.println(round + " mutations, of which " + accepted + " ran");
        }
        assertTrue(accepted > QUICK_ROUNDS / 20, "too few mutations get past the parser: " + accepted);
    }

    private static String mutate(List<List<String>> samples, Random random) {
        List<String> words = new ArrayList<>(pick(samples, random));
        for (int edits = 1 + random.nextInt(3); edits > 0 && !words.isEmpty(); edits--) {
            int at = random.nextInt(words.size());
            String word = words.get(at);
            String space = word.substring(word.stripTrailing().length());
            List<String> donor = pick(samples, random);
            int from = random.nextInt(donor.size());
            switch (random.nextInt(12)) {
                case 0 -> words.remove(at);
                case 1 -> words.add(at, pick(AWKWARD, random) + " ");
                case 2 -> words.addAll(at, donor.subList(from, Math.min(donor.size(), from + random.nextInt(16))));
                case 3 ->
                    words.subList(at, Math.min(words.size(), at + random.nextInt(400)))
                            .clear();
                case 4 -> words.set(at, word.substring(0, random.nextInt(word.length() + 1)));
                case 5, 6 -> words.set(at, pick(words, random).strip() + space);
                case 7 -> words.set(at, word.replaceAll("\\d+", "" + random.nextInt(70)));
                default -> words.set(at, pick(AWKWARD, random) + space);
            }
        }
        return String.join("", words);
    }

    /** Does all that a run does, but for the shaders. */
    private static void exercise(Script script) {
        long bytes = script.buffers().values().stream().mapToLong(Buffer::size).sum();
        if (bytes > MOST_BYTES) {
            return;
        }
        Resources resources = new Resources(script);
        List<Command> plain = new ArrayList<>();
        for (Command command : script.commands()) {
            for (Command step : command instanceof Command.Repeat repeat ? repeat.body() : List.of(command)) {
                switch (step) {
                    case Command.Dispatch dispatch -> resources.bindings(dispatch.pipeline());
                    case GraphicsCommand draw -> resources.bindings(draw.pipeline());
                    case Command.Write write when write.end() > MOST_BYTES -> {}
                    default -> plain.add(step);
                }
            }
        }
        Script shaderless =
                new Script(script.file(), script.requirements(), script.buffers(), Map.of(), List.of(), plain);
        CompiledScript.of(shaderless, true).run(Settings.DEFAULT);
    }

    private static <T> T pick(List<T> list, Random random) {
        return list.get(random.nextInt(list.size()));
    }
}
