package dev.lanewise.cli.exec;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Gives each run of a sweep the standard input that the first had. A terminal's cannot be repeated, so later runs get none. */
final class RepeatedInput implements AutoCloseable {
    private static final Path INPUT = Path.of("/proc/self/fd/0");

    /** What has been passed on from a pipe, or null if the input is no pipe. */
    private @Nullable Path copy;

    /** Starts the first run, whose output is the user's. */
    Process first(ProcessBuilder builder) throws IOException {
        if (!Files.isSymbolicLink(INPUT)
                || !Files.readSymbolicLink(INPUT).toString().matches("(pipe|socket):.*")) {
            return StandardStreams.INHERITED.start(builder);
        }
        Path file = Files.createTempFile(JournalFolder.temporary(), "lanewise-input", null);
        copy = file;
        Process process =
                builder.inheritIO().redirectInput(ProcessBuilder.Redirect.PIPE).start();
        Thread.ofPlatform().daemon().start(() -> pass(process, file));
        return process;
    }

    private static void pass(Process process, Path file) {
        try (OutputStream kept = Files.newOutputStream(file);
                OutputStream program = process.getOutputStream()) {
            byte[] chunk = new byte[8192];
            for (int count; (count = System.in.read(chunk)) > 0; program.flush()) {
                kept.write(chunk, 0, count);
                program.write(chunk, 0, count);
            }
        } catch (IOException _) {
            // The program has read all that it wanted.
        }
    }

    /** Starts a later run, whose output is dropped. */
    Process again(ProcessBuilder builder) throws IOException {
        File input = copy != null ? copy.toFile() : Files.isRegularFile(INPUT) ? INPUT.toFile() : new File("/dev/null");
        return builder.redirectInput(input)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    @Override
    public void close() {
        if (copy != null) {
            copy.toFile().delete();
        }
    }
}
