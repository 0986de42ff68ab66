package dev.lanewise.script.parse;

import dev.lanewise.compiler.SourceText;
import dev.lanewise.compiler.TextFiles;
import dev.lanewise.script.model.Limits;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** The files that a script names, which lie relative to it. */
final class SideFiles {
    private final Path script;
    private final Words words;
    private long bytesRead;

    SideFiles(Path script, Words words) {
        this.script = script;
        this.words = words;
    }

    /** Takes a file's name. Devices and pipes are refused, as reading them may never end. */
    Path take() {
        String name = words.path();
        try {
            Path file = script.resolveSibling(name.replace('\\', '/'));
            if (!Files.isRegularFile(file)) {
                throw words.error(
                        "cannot read " + file + (Files.exists(file) ? ": not a regular file" : ": no such file"));
            }
            return file;
        } catch (InvalidPathException e) {
            throw words.unexpected("a file name", name);
        }
    }

    byte[] bytes(Path file) {
        return read(file, (int) (Limits.bufferBytes() / 2));
    }

    SourceText text(Path file) {
        return new SourceText(file.toString(), 1, TextFiles.decode(read(file, TextFiles.MAX_BYTES), file.toString()));
    }

    private byte[] read(Path file, int limit) {
        byte[] bytes = TextFiles.readBytes(file, limit);
        bytesRead += bytes.length;
        if (bytesRead > Limits.bufferBytes() / 2) {
            throw words.error("the files that the script names are over the limit of " + (Limits.bufferBytes() >> 21)
                    + " MiB together");
        }
        return bytes;
    }
}
