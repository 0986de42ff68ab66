package dev.lanewise.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code check --html}. */
class HtmlReportTest {
    @TempDir
    Path folder = Path.of("");

    /** Writes the page of a shader whose picture depends on the layout, and whose text looks like markup. */
    private Path page() throws IOException {
        Path shader = Files.writeString(folder.resolve("a&b.comp"), """
                #version 450
                #extension GL_KHR_shader_subgroup_arithmetic : require
                layout(local_size_x = 8, local_size_y = 8) in;
                layout(binding = 0, rgba8) writeonly uniform image2D picture;
                void main() {
                  float row = subgroupMax(gl_LocalInvocationID.y) / 8.0; // </td><h3 id="stray">
                  imageStore(picture, ivec2(gl_GlobalInvocationID), vec4(row, 0, 0, 1));
                }
                """);
        Path page = folder.resolve("report.html");
        Call call = Call.of(
                "check",
                shader,
                "../examples/reduce.amber",
                "--groups",
                1,
                "--image",
                "0=8x8",
                "--subgroup-size",
                "8,32",
                "--html",
                page);
        assertEquals(1, call.exitCode(), call.out() + call.err());
        return page;
    }

    private static void assertComplete(String html) {
        for (String part : List.of(
                "a&amp;b.comp",
                "&lt;h3 id=",
                "<td class=\"differs\"",
                "<td class=\"fail\"",
                "<td class=\"pass\"",
                "error[lane-layout]",
                "<tr class=\"main\"><th>6</th>",
                "where they differ",
                "src=\"data:image/png;base64,",
                "<svg",
                "stroke=\"#c00\"")) {
            assertTrue(html.contains(part), part);
        }
        assertFalse(html.contains("<h3"));
    }

    @Test
    void holdsEverythingInOneFile() throws IOException {
        String html = Files.readString(page());
        assertComplete(html);
        assertFalse(
                Pattern.compile("(src|href)=\"(?!data:)|<script").matcher(html).find());
    }

    @Test
    void loadsInABrowser() throws IOException, InterruptedException {
        Optional<Path> chromium = Stream.of(
                        Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
                .map(place -> new File(place, "chromium"))
                .filter(File::canExecute)
                .map(File::toPath)
                .findFirst();
        assumeTrue(chromium.isPresent(), "chromium is not on the PATH");
        List<String> command = new ArrayList<>(List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom"));
        if ("root".equals(System.getProperty("user.name"))) {
            // Chromium refuses to start as root with its sandbox.
            command.add("--no-sandbox");
        }
        command.add(page().toUri().toString());
        Path document = folder.resolve("document.html");
        Process browser = new ProcessBuilder(command)
                .redirectOutput(document.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try {
            assertTrue(browser.waitFor(2, TimeUnit.MINUTES), "chromium did not finish");
        } finally {
            browser.destroyForcibly();
        }
        assertComplete(Files.readString(document));
    }
}
