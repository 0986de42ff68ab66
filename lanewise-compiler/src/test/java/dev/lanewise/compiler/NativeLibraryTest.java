package dev.lanewise.compiler;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeLibraryTest {
    private static URL find(NativeLibrary library) {
        return NativeLibrary.class.getClassLoader().getResource(library.resource());
    }

    @ParameterizedTest
    @CsvSource({
        "Linux,amd64",
        "Linux,aarch64",
        "Mac OS X,x86_64",
        "Mac OS X,aarch64",
        "Windows 11,amd64",
        "Windows 11,aarch64"
    })
    void everyPlatformHasALibraryOfTheReleaseThatNamesTheCache(String system, String processor) {
        URL library = find(new NativeLibrary(system, processor));
        assertNotNull(library);
        assertTrue(library.toString().contains("lwjgl-shaderc-" + NativeLibrary.VERSION + "-natives"));
    }

    @Test
    void namesAPlatformThatHasNone(@TempDir Path cache) {
        IOException e = assertThrows(IOException.class, () -> new NativeLibrary("AIX", "ppc64").cached(cache));
        assertTrue(e.getMessage().contains("aix on ppc64"), e.getMessage());
    }

    @Test
    void unpacksOnceAndAgainIfTheCopyIsCutShort(@TempDir Path cache) throws IOException {
        Path file = NativeLibrary.current().cached(cache);
        long size = Files.size(file);
        var unpacked = Files.getLastModifiedTime(file);
        assertEquals(unpacked, Files.getLastModifiedTime(NativeLibrary.current().cached(cache)));
        Files.write(file, new byte[100]);
        assertEquals(size, Files.size(NativeLibrary.current().cached(cache)));
    }

    @Test
    void findsItsJarOnTheModulePath() throws IOException, URISyntaxException {
        NativeLibrary library = NativeLibrary.current();
        Path jar = Path.of(((JarURLConnection) find(library).openConnection())
                .getJarFileURL()
                .toURI());
        assertNotNull(library.searchModulePath(jar.toString()));
        assertNotNull(library.searchModulePath(jar.getParent().toString()));
        assertNull(library.searchModulePath(""));
    }
}
