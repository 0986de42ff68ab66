package dev.lanewise.cli.exec;

import java.io.IOException;

/** How one run of a program gets its input and output. */
interface StandardStreams {
    /** Ours, untouched. */
    StandardStreams INHERITED = builder -> builder.inheritIO().start();

    Process start(ProcessBuilder builder) throws IOException;
}
