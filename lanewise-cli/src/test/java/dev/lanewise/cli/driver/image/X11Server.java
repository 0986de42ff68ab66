package dev.lanewise.cli.driver.image;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.LongStream;

/** An X server of a test's own, with an Xlib connection to it. */
final class X11Server implements AutoCloseable {
    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(FunctionDescriptor.of(
                    JAVA_LONG, Collections.nCopies(9, JAVA_LONG).toArray(new MemoryLayout[0])))
            .asSpreader(long[].class, 9);

    private static final int Z_PIXMAP = 2;

    final long display;
    private final Process server;
    private final SymbolLookup library;

    /** Starts one, or skips the test. */
    X11Server() throws IOException {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/Xvfb")), "Xvfb is not installed");
        library = SymbolLookup.libraryLookup("libX11-xcb.so.1", Arena.global())
                .or(SymbolLookup.libraryLookup("libX11.so.6", Arena.global()));
        server = new ProcessBuilder("/usr/bin/Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "64x64x24")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (Arena arena = Arena.ofConfined()) {
            display = call(
                    "XOpenDisplay",
                    arena.allocateFrom(":" + server.inputReader().readLine()).address());
        }
        assertNotEquals(0, display);
    }

    long call(String function, long... arguments) {
        try {
            return (long) CALL.invokeExact(library.findOrThrow(function), Arrays.copyOf(arguments, 9));
        } catch (Throwable e) {
            throw new AssertionError(e);
        }
    }

    /** Calls a function on a window, and waits until the server has done it. */
    void change(String function, long window, long... arguments) {
        call(
                function,
                LongStream.concat(LongStream.of(display, window), LongStream.of(arguments))
                        .toArray());
        call("XSync", display, 0);
    }

    long window(int width, int height) {
        long window = call("XCreateSimpleWindow", display, call("XDefaultRootWindow", display), 0, 0, width, height);
        change("XMapWindow", window);
        return window;
    }

    /** Returns red, green and blue, from the third byte down. */
    int pixel(long window, int x, int y) {
        long image = call("XGetImage", display, window, x, y, 1, 1, -1, Z_PIXMAP);
        int pixel = (int) call("XGetPixel", image, 0, 0) & 0xFFFFFF;
        call("XDestroyImage", image);
        return pixel;
    }

    @Override
    public void close() {
        call("XCloseDisplay", display);
        server.destroy();
    }
}
