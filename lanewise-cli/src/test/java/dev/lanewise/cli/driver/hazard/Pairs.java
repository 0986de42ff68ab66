package dev.lanewise.cli.driver.hazard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.vulkan.VK10.vkCmdPipelineBarrier;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.DynamicTest;
import org.lwjgl.vulkan.VkMemoryBarrier;

/** Programs with one fault and its fix, run under the checks. */
public final class Pairs {
    private Pairs() {}

    /** The faulty program gets findings of one kind alone, which say all of {@code words}; the fixed one gets none. */
    public static DynamicTest pair(String name, Kind kind, List<String> words, BiConsumer<Gpu, Boolean> program) {
        return DynamicTest.dynamicTest(name, () -> {
            assertEquals("", text(run(gpu -> program.accept(gpu, true))));
            List<Finding> findings = run(gpu -> program.accept(gpu, false));
            String text = text(findings);
            assertEquals(
                    List.of(kind),
                    findings.stream().map(Finding::kind).distinct().toList(),
                    text);
            words.forEach(part -> assertTrue(text.contains(part), () -> part + " is not in " + text));
        });
    }

    public static DynamicTest sound(String name, Consumer<Gpu> program) {
        return DynamicTest.dynamicTest(name, () -> assertEquals("", text(run(program))));
    }

    private static List<Finding> run(Consumer<Gpu> program) {
        try (Gpu gpu = Gpu.open("--check")) {
            program.accept(gpu);
            gpu.finish();
            return gpu.findings();
        }
    }

    private static String text(List<Finding> findings) {
        return findings.stream()
                .map(finding -> finding + "\n"
                        + finding.related().stream()
                                .map(related -> related.location() + ": " + related.message())
                                .collect(Collectors.joining("\n")))
                .collect(Collectors.joining("\n"));
    }

    public static VkMemoryBarrier.Buffer memory(Gpu gpu, int written, int used) {
        return VkMemoryBarrier.calloc(1, gpu.stack)
                .sType$Default()
                .srcAccessMask(written)
                .dstAccessMask(used);
    }

    public static void barrier(Gpu gpu, int from, int written, int to, int used) {
        vkCmdPipelineBarrier(gpu.cmd, from, to, 0, memory(gpu, written, used), null, null);
    }
}
