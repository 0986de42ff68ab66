package dev.lanewise.cli.exec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SuppressionsTest {
    private static final String HASH = "0123456789abcdef";

    private static final ProgramFinding RACE = new ProgramFinding(
            Finding.error(Kind.DATA_RACE, new Location("shader-" + HASH + ".spv", 40), ""),
            "it's a #1 blur",
            HASH,
            "",
            false);

    @TempDir
    Path folder;

    private Suppressions read(String text) throws IOException {
        return Suppressions.read(Files.writeString(folder.resolve("known"), text));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "data-race|true",
                "uninitialized|false",
                "* pipeline=*blur|true",
                "* pipeline=blur*|false",
                "* pipeline=\"it's a #1 blur\" # known|true",
                "data-race module=0123456789ABCDEF0123 instruction=40|true",
                "data-race module=0123456789abcdef instruction=4|false",
                "* line=40|false"
            })
    void everyPartOfALineMustMatch(String line, boolean matches) throws IOException {
        assertEquals(matches, read(line).matches(RACE));
    }

    @Test
    void whatIsWrittenSilencesThatCauseAndNoOther() throws IOException {
        ProgramFinding lined = RACE.with(Finding.error(Kind.DATA_RACE, new Location("my shaders/a.comp", 7), ""));
        Suppressions written = read(String.join("\r\n", Suppressions.lines(List.of(RACE, lined))));
        assertTrue(written.matches(RACE) && written.matches(lined));
        assertFalse(
                written.matches(RACE.with(Finding.error(Kind.DATA_RACE, new Location("my shaders/a.comp", 8), ""))));
    }

    @Test
    void aBrokenRuleCannotBeSuppressed() throws IOException {
        assertFalse(read("*").matches(RACE.with(Finding.error(Kind.INVALID, Location.of("vkCmdDispatch"), ""))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"race", "data-race blur", "data-race shader=a", "data-race line=1 line=2"})
    void aMistakeIsRefusedAtItsLine(String line) {
        assertEquals(
                2,
                assertThrows(LanewiseException.class, () -> read("# known\n" + line))
                        .findings()
                        .getFirst()
                        .location()
                        .line());
    }
}
