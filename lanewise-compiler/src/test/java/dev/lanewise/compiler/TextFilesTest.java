package dev.lanewise.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsUnicodeWithAnyMarkAndLineEnding(String encoding) {
        for (String text : List.of("#version 450\n// größe 大小 😀\n\nvoid main() {}\n", "7", "1,2\n")) {
            for (String mark : List.of("", "\uFEFF")) {
                for (String ending : List.of("\n", "\r\n", "\r")) {
                    byte[] bytes = (mark + text.replace("\n", ending)).getBytes(Charset.forName(encoding));
                    assertEquals(text, TextFiles.decode(bytes, "a"));
                }
            }
        }
    }

    @Test
    void readsWhatIsNotUnicodeAsWindows1252() {
        assertEquals("größe €", TextFiles.decode("größe €".getBytes(Charset.forName("windows-1252")), "a"));
    }

    @Test
    void refusesALineThatMayEndInHalfOfATwoByteCharacter() {
        byte[] bytes = "int a;\n// 表\nint b;\n".getBytes(Charset.forName("Shift_JIS"));
        Finding finding = refusal(() -> TextFiles.decode(bytes, "a"), "UTF-8");
        assertEquals(2, finding.location().line());
    }

    @Test
    void namesTheCauseWhereAFileCannotBeRead(@TempDir Path folder) throws IOException {
        refusal(() -> TextFiles.read(folder.resolve("absent")), "no such file");
        refusal(() -> TextFiles.read(folder), "folder");
        refusal(() -> TextFiles.decode("some text, then \0".getBytes(UTF_8), "a"), "not a text file");
        Path large = Files.write(folder.resolve("large"), new byte[(1 << 20) + 1]);
        refusal(() -> TextFiles.readBytes(large, 1 << 20), "limit of 1 MiB");
    }

    /** Asserts that the work ends in an input error that says {@code cause}. */
    static Finding refusal(Executable work, String cause) {
        Finding finding = assertThrows(LanewiseException.class, work).findings().getFirst();
        assertEquals(Kind.INPUT, finding.kind());
        assertTrue(finding.message().contains(cause), finding.message());
        return finding;
    }
}
