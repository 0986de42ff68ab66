package dev.lanewise.llvm.host;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeCacheTest {
    private static final byte[] OBJECT = new byte[10_000];

    @TempDir
    Path scratch;

    private Path folder() {
        return scratch.resolve("lanewise/code");
    }

    private CodeCache open() {
        return CodeCache.in(folder(), 100_000);
    }

    @Test
    void anotherRunFindsAnEntryByAllThatWentIntoIt() throws IOException {
        open().write(open().entry("cpu", "text"), OBJECT);
        assertArrayEquals(OBJECT, open().read(open().entry("cpu", "text")));
        assertNull(open().read(open().entry("other cpu", "text")));
        assertNotEquals(open().entry("ab", "c"), open().entry("a", "bc"));
        assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(folder())));
    }

    @Test
    void aDamagedOrMisplacedEntryIsAMissAndIsReplaced() throws IOException {
        CodeCache cache = open();
        cache.write("a", OBJECT);
        cache.write("b", OBJECT);
        byte[] stored = Files.readAllBytes(folder().resolve("a"));
        byte[] flipped = stored.clone();
        flipped[5000] ^= 1;
        for (byte[] damaged :
                List.of(new byte[0], Arrays.copyOf(stored, 999), flipped, Files.readAllBytes(folder().resolve("b")))) {
            Files.write(folder().resolve("a"), damaged);
            assertNull(cache.read("a"));
        }
        cache.write("a", OBJECT);
        assertArrayEquals(OBJECT, cache.read("a"));
    }

    @Test
    void aFolderThatOthersCanReachOrThatCannotBeMadeIsNotUsed() throws IOException {
        open().write("a", OBJECT);
        Files.setPosixFilePermissions(folder(), PosixFilePermissions.fromString("rwxrwxrwx"));
        assertNull(open().read("a"));

        CodeCache underAFile = CodeCache.in(folder().resolve("a/code"), 100_000);
        underAFile.write("a", OBJECT);
        assertNull(underAFile.read("a"));
    }

    @Test
    void theEntriesUsedLongestAgoMakeRoom() throws IOException {
        CodeCache cache = open();
        cache.write("kept", OBJECT);
        for (int n = 0; n < 40; n++) {
            cache.write("entry" + n, OBJECT);
            Files.setLastModifiedTime(folder().resolve("entry" + n), FileTime.fromMillis(1000L * n));
            assertNotNull(cache.read("kept"));
        }
        try (Stream<Path> files = Files.list(folder())) {
            assertTrue(files.mapToLong(file -> file.toFile().length()).sum() <= 100_000);
        }
        assertNull(cache.read("entry0"));
    }

    @Test
    void runsThatWriteAtOnceNeverReadHalfAnEntry() {
        IntStream.range(0, 200).parallel().forEach(_ -> {
            CodeCache cache = open();
            cache.write("same", OBJECT);
            assertArrayEquals(OBJECT, cache.read("same"));
        });
    }
}
