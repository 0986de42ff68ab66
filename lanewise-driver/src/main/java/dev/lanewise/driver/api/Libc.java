package dev.lanewise.driver.api;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Calls functions of the C library whose parameters and results are all integers or pointers. */
public final class Libc {
    private static final int MAX_ARGUMENTS = 6;

    /** One signature serves them all, as each further one takes milliseconds to link. */
    private static final MethodHandle CALL = Linker.nativeLinker()
            .downcallHandle(
                    FunctionDescriptor.of(JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));

    private static final Map<String, MemorySegment> FUNCTIONS = new ConcurrentHashMap<>();

    private Libc() {}

    /** Calls a function. Of a result that is an {@code int}, only the low half means anything. */
    public static long call(String function, long... arguments) {
        MemorySegment address =
                FUNCTIONS.computeIfAbsent(function, Linker.nativeLinker().defaultLookup()::findOrThrow);
        long[] all = Arrays.copyOf(arguments, MAX_ARGUMENTS);
        try {
            return (long) CALL.invokeExact(address, all[0], all[1], all[2], all[3], all[4], all[5]);
        } catch (Throwable impossible) {
            throw new AssertionError(impossible);
        }
    }

    /** Returns an environment variable as it is now, or empty. Java's own copy is from when the JVM started. */
    public static String getenv(String name) {
        try (Arena arena = Arena.ofConfined()) {
            long value = call("getenv", arena.allocateFrom(name).address());
            return value == 0
                    ? ""
                    : MemorySegment.ofAddress(value)
                            .reinterpret(Integer.MAX_VALUE)
                            .getString(0);
        }
    }
}
