package dev.lanewise.compiler;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A series of calls into the native library, with the memory that their arguments need. It belongs to one thread.
 *
 * <p>Each shape of downcall costs start-up time, so there is only one: seven integers in, one out. Every function used
 * takes at most seven pointers or integers, and on all six platforms the caller owns the argument slots, so a callee
 * ignores those that it does not declare. The caller narrows a result that is an {@code int}.
 */
final class Native implements AutoCloseable {
    /** The library cannot be loaded on this machine. */
    static final class Unavailable extends RuntimeException {
        private final String reason;

        Unavailable(String why) {
            super(why);
            reason = "the bundled compiler and validator cannot be loaded: " + why;
        }

        String reason() {
            return reason;
        }
    }

    private record Library(NativeLibrary.Loaded loaded, MethodHandle downcall, Map<String, MemorySegment> functions) {}

    private static final int ARGUMENTS = 7;
    private static @Nullable Library loaded;
    private static @Nullable String failure;

    private final Library library = library();
    private final Arena arena = Arena.ofConfined();

    private static synchronized Library library() {
        if (loaded != null) {
            return loaded;
        }
        if (failure == null) {
            try {
                FunctionDescriptor shape = FunctionDescriptor.of(
                        JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG);
                loaded = new Library(
                        NativeLibrary.current().load(),
                        Linker.nativeLinker().downcallHandle(shape),
                        new ConcurrentHashMap<>());
                return loaded;
            } catch (IOException
                    | IllegalArgumentException
                    | IllegalCallerException
                    | UnsupportedOperationException e) {
                failure = String.valueOf(e.getMessage());
            }
        }
        throw new Unavailable(failure);
    }

    static Path libraryFile() {
        return library().loaded.file();
    }

    /** Returns a pointer to a function. */
    long address(String function) {
        return find(function).address();
    }

    private MemorySegment find(String function) {
        MemorySegment address = library.functions.get(function);
        if (address == null) {
            address = library.loaded.symbols().findOrThrow(function);
            library.functions.put(function, address);
        }
        return address;
    }

    /** Calls a function by its C name. */
    long call(String function, long... arguments) {
        long[] a = Arrays.copyOf(arguments, ARGUMENTS);
        try {
            return (long) library.downcall.invokeExact(find(function), a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new AssertionError("a downcall throws nothing checked", e);
        }
    }

    /** Returns the address of a zero-terminated copy, which lives until {@link #close}. */
    long copy(byte[] bytes) {
        MemorySegment segment = arena.allocate(bytes.length + 1L);
        MemorySegment.copy(bytes, 0, segment, JAVA_BYTE, 0, bytes.length);
        return segment.address();
    }

    long copy(String text) {
        return copy(text.getBytes(StandardCharsets.UTF_8));
    }

    long copy(int[] words) {
        MemorySegment segment = arena.allocate(4L * words.length, 4);
        MemorySegment.copy(words, 0, segment, JAVA_INT, 0, words.length);
        return segment.address();
    }

    /** Returns the address of a struct whose fields are all pointers or sizes. */
    long struct(long... fields) {
        MemorySegment segment = arena.allocate(8L * fields.length, 8);
        MemorySegment.copy(fields, 0, segment, JAVA_LONG, 0, fields.length);
        return segment.address();
    }

    /** Reads the leading fields of a struct, which must all be pointers or sizes. */
    static long[] fields(long address, int count) {
        long[] fields = new long[count];
        MemorySegment.copy(at(address, 8L * count), JAVA_LONG, 0, fields, 0, count);
        return fields;
    }

    static int[] words(long address, long count) {
        int[] words = new int[Math.toIntExact(count)];
        MemorySegment.copy(at(address, 4 * count), JAVA_INT, 0, words, 0, words.length);
        return words;
    }

    static String string(long address) {
        return address == 0 ? "" : at(address, Integer.MAX_VALUE).getString(0);
    }

    private static MemorySegment at(long address, long size) {
        return MemorySegment.ofAddress(address).reinterpret(size);
    }

    @Override
    public void close() {
        arena.close();
    }
}
