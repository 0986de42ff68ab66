package dev.lanewise.lower;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.ir.Workgroup;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Keeps docs/capabilities.md true. */
class CapabilitiesTest {
    @Test
    void theTableListsExactlyTheSupportedCapabilities() throws IOException {
        String page = page();
        String table =
                page.substring(page.indexOf("| Extension | Capabilities |"), page.indexOf("These extensions have no"));
        assertEquals(
                Names.CAPABILITY.all().keySet().stream()
                        .filter(Capabilities::supported)
                        .map(Names.CAPABILITY::of)
                        .sorted()
                        .toList(),
                Pattern.compile("`(\\w+)`")
                        .matcher(table)
                        .results()
                        .map(match -> match.group(1))
                        .sorted()
                        .toList());
    }

    @Test
    void theLimitsAreThoseOfTheCode() throws IOException {
        String page = page();
        for (String limit : List.of(
                String.format(
                        Locale.ROOT,
                        "%d MB, %,d instructions, an id bound of %,d",
                        SpirvModule.MAX_BYTES >> 20,
                        SpirvModule.MAX_INSTRUCTIONS,
                        SpirvModule.MAX_BOUND),
                String.format(Locale.ROOT, "types | %d levels", SpirvType.MAX_DEPTH),
                String.format(Locale.ROOT, "together | %d levels", Limits.MAX_NESTING),
                String.format(Locale.ROOT, "%,d operations", Limits.MAX_OPERATIONS),
                String.format(Locale.ROOT, "%,d scalars", Limits.MAX_SCALARS),
                String.format(Locale.ROOT, "vector | %,d", Limits.MAX_COMPONENTS),
                String.format(Locale.ROOT, "workgroup | %,d", Workgroup.MAX_INVOCATIONS),
                String.format(Locale.ROOT, "memory | %d MB", Limits.MAX_WORKGROUP_BYTES >> 20),
                String.format(
                        Locale.ROOT,
                        "%d KB for an invocation, and %d MB",
                        Limits.MAX_PRIVATE_BYTES >> 10,
                        Limits.MAX_PRIVATE_BYTES_PER_WORKGROUP >> 20),
                String.format(Locale.ROOT, "array | %,d", Limits.MAX_DESCRIPTORS))) {
            assertTrue(page.contains(limit), limit);
        }
    }

    /** Tests run in the project's folder or in a module's. */
    private static String page() throws IOException {
        Path page = Path.of("docs", "capabilities.md");
        return Files.readString(Files.exists(page) ? page : Path.of("..").resolve(page));
    }
}
