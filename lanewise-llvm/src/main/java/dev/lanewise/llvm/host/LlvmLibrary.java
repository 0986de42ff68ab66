package dev.lanewise.llvm.host;

import dev.lanewise.cache.CacheFolder;
import dev.lanewise.cache.Libraries;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds LLVM's library: where a property says, beside this module's jar as in an archive, or in its jar from Maven. */
final class LlvmLibrary {
    /** The version of {@code org.bytedeco:llvm} that the build depends on. */
    static final String VERSION = "20.1.7-1.5.12";

    /** The system property that names a library to use instead of the bundled one. */
    static final String PROPERTY = "lanewise.llvm";

    private LlvmLibrary() {}

    static Path find(Platform platform) throws IOException {
        String given = System.getProperty(PROPERTY);
        if (given != null) {
            return Path.of(given);
        }
        String resource = "org/bytedeco/llvm/" + platform.classifier + "/" + platform.library;
        Path folder = ownFolder();
        if (folder != null && Files.exists(folder.resolve("native").resolve(resource))) {
            return folder.resolve("native").resolve(resource);
        }
        Path file = CacheFolder.path()
                .resolve("llvm-" + VERSION + "-" + platform.classifier)
                .resolve(platform.library);
        if (Libraries.isUnpacked(file)) {
            return file;
        }
        try (InputStream in = LlvmLibrary.class.getClassLoader().getResourceAsStream(resource)) {
            if (in != null) {
                return Libraries.unpack(in, file);
            }
        }
        if (unpackFromModulePath(resource, file)) {
            return file;
        }
        throw new IOException("the jar org.bytedeco:llvm:" + VERSION + ":" + platform.classifier + " was not found");
    }

    private static @Nullable Path ownFolder() {
        CodeSource source = LlvmLibrary.class.getProtectionDomain().getCodeSource();
        try {
            return source == null ? null : Path.of(source.getLocation().toURI()).getParent();
        } catch (URISyntaxException | IllegalArgumentException | FileSystemNotFoundException e) {
            return null;
        }
    }

    /** As a module the jar requires JavaCPP's classes, so it is read as a file and never resolved. */
    private static boolean unpackFromModulePath(String resource, Path file) throws IOException {
        for (String element : System.getProperty("jdk.module.path", "").split(File.pathSeparator, -1)) {
            File[] inside = new File(element).listFiles();
            for (File jar : inside == null ? new File[] {new File(element)} : inside) {
                if (jar.isFile()
                        && jar.getName().startsWith("llvm-")
                        && jar.getName().endsWith(".jar")) {
                    try (ZipFile zip = new ZipFile(jar)) {
                        ZipEntry entry = zip.getEntry(resource);
                        if (entry != null) {
                            Libraries.unpack(zip.getInputStream(entry), file);
                            return true;
                        }
                    }
                }
            }
        }
        return false;
    }
}
