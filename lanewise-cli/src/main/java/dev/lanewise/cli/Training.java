package dev.lanewise.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes typical calls, so that the JDK can cache the classes and profiles that they need. The launcher runs it. */
final class Training {
    private Training() {}

    /** Runs each line of {@code calls.txt} in the working folder, which is a scratch copy of {@code lib/training}. */
    public static void main(String[] arguments) throws IOException {
        for (String line : Files.readAllLines(Path.of("calls.txt"))) {
            if (!line.isBlank() && !line.startsWith("#")) {
                Main.runAsProcess(List.of(line.split(" ", -1)));
            }
        }
        System.exit(0);
    }
}
