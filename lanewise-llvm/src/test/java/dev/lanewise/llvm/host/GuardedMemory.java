package dev.lanewise.llvm.host;

import dev.lanewise.backend.CannotCompileException;
import dev.lanewise.memory.Storage;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Memory between two pages that kill the process when they are touched. */
public final class GuardedMemory {
    private static final int GUARD = 1 << 16;
    private static final int BYTES = 1 << 18;

    private final MemorySegment memory;

    public GuardedMemory() {
        try {
            long start = Pages.map(Platform.current(), BYTES + 2 * GUARD);
            NativeCalls.call(NativeCalls.libc("mprotect"), start, GUARD, 0);
            NativeCalls.call(NativeCalls.libc("mprotect"), start + GUARD + BYTES, GUARD, 0);
            this.memory = MemorySegment.ofAddress(start + GUARD).reinterpret(BYTES);
        } catch (CannotCompileException e) {
            throw new AssertionError(e);
        }
    }

    /** Returns a copy of the words, less some bytes of the last, that touches one of the guards. All else is zeroed. */
    public Storage holding(int[] words, int bytesLess, boolean atEnd) {
        memory.fill((byte) 0);
        Storage storage = Storage.over(memory, atEnd ? BYTES - 4L * words.length : 0, 4 * words.length - bytesLess);
        storage.writeWords(0, words, 0, words.length);
        return storage;
    }

    /** Returns all the bytes between the guards. */
    public byte[] contents() {
        return memory.toArray(ValueLayout.JAVA_BYTE);
    }
}
