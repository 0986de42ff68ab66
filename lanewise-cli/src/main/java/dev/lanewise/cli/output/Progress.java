package dev.lanewise.cli.output;

import dev.lanewise.compiler.excerpt.Ink;
import java.time.Duration;

/** A line on standard error that says what is going on. It appears on a terminal only, once a run has proved long. */
public final class Progress implements AutoCloseable {
    private static final Duration QUIET = Duration.ofSeconds(2);
    private static final Duration TICK = Duration.ofMillis(250);

    /** Narrow enough not to wrap, as a wrapped line cannot be erased. */
    private static final int COLUMNS = 64;

    private final Terminal.Stream stream;
    private final long start = System.nanoTime();
    private volatile String subject = "";
    private volatile String step = "";
    private boolean shown;
    private boolean closed;

    Progress(Terminal.Stream stream) {
        this.stream = stream;
        if (stream.interactive()) {
            Thread.ofPlatform().daemon().name("lanewise-progress").start(this::tick);
        }
    }

    void subject(String subject) {
        this.subject = subject;
        this.step = "";
    }

    /** Says how far the work on the current file has come, such as "device 3 of 40". */
    public void step(String step) {
        this.step = step;
    }

    /** Runs something that prints, with the line out of its way. */
    synchronized void aside(Runnable printing) {
        erase();
        printing.run();
    }

    private void tick() {
        try {
            Thread.sleep(QUIET);
            while (draw()) {
                Thread.sleep(TICK);
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean draw() {
        if (!closed) {
            String what = Ink.escape(step.isEmpty() ? subject : subject + ": " + step);
            String tail = what.length() > COLUMNS ? "..." + what.substring(what.length() - COLUMNS) : what;
            long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
            stream.text().print("\r\033[K" + Ink.FAINT.on(seconds + " s  " + tail, stream.colour()));
            stream.text().flush();
            shown = true;
        }
        return !closed;
    }

    private void erase() {
        if (shown) {
            stream.text().print("\r\033[K");
            stream.text().flush();
            shown = false;
        }
    }

    @Override
    public synchronized void close() {
        erase();
        closed = true;
    }
}
