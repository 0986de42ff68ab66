package dev.lanewise.llvm.host;

import dev.lanewise.backend.CannotCompileException;
import java.lang.foreign.MemorySegment;

/** Memory from the operating system. It is writable or executable, never both. */
final class Pages {
    private static final int READ = 1;
    private static final int WRITE = 2;
    private static final int EXECUTE = 4;
    private static final int PRIVATE = 2;

    private static final MemorySegment MAP = NativeCalls.libc("mmap");
    private static final MemorySegment PROTECT = NativeCalls.libc("mprotect");
    private static final MemorySegment UNMAP = NativeCalls.libc("munmap");

    private Pages() {}

    /** Returns the address of writable zeros. */
    static long map(Platform platform, long bytes) throws CannotCompileException {
        int anonymous = platform.isLinux() ? 0x20 : 0x1000;
        long address = NativeCalls.call(MAP, 0, bytes, READ | WRITE, PRIVATE | anonymous, -1, 0);
        if (address == -1) {
            throw new CannotCompileException("there is no memory for machine code", false);
        }
        return address;
    }

    static void makeExecutable(long address, long bytes) throws CannotCompileException {
        if ((int) NativeCalls.call(PROTECT, address, bytes, READ | EXECUTE) != 0) {
            throw new CannotCompileException("the system does not let this process make code", true);
        }
    }

    static void unmap(long address, long bytes) {
        NativeCalls.call(UNMAP, address, bytes);
    }
}
