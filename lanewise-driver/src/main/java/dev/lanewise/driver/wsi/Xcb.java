package dev.lanewise.driver.wsi;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.session.InvalidUsage;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Calls functions of libxcb and libX11-xcb. Their parameters and results are all integers, pointers or cookies. */
final class Xcb {
    private static final int MAX_ARGUMENTS = 12;

    /** One signature serves them all, as in {@link Libc}. */
    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(FunctionDescriptor.of(
                    JAVA_LONG, Collections.nCopies(MAX_ARGUMENTS, JAVA_LONG).toArray(new MemoryLayout[0])))
            .asSpreader(long[].class, MAX_ARGUMENTS);

    private static final Map<String, MemorySegment> FUNCTIONS = new ConcurrentHashMap<>();

    private Xcb() {}

    /** Calls a function. Of a result that is narrower than a pointer, only the low bits mean anything. */
    static long call(String function, long... arguments) {
        MemorySegment address = FUNCTIONS.computeIfAbsent(function, Xcb::find);
        try {
            return (long) CALL.invokeExact(address, Arrays.copyOf(arguments, MAX_ARGUMENTS));
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    private static MemorySegment find(String function) {
        String library = function.startsWith("xcb_") ? "libxcb.so.1" : "libX11-xcb.so.1";
        try {
            return SymbolLookup.libraryLookup(library, Arena.global()).findOrThrow(function);
        } catch (IllegalArgumentException _) {
            throw InvalidUsage.unsupported("X11 windows without " + library + ", which cannot be loaded");
        }
    }
}
