package dev.lanewise.driver.hazard;

import dev.lanewise.check.unwritten.FillPattern;
import dev.lanewise.driver.api.Libc;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Gives new memory the {@link FillPattern} without making it resident. A large allocation becomes private mappings of
 * one file in memory that holds the pattern, so the system copies a page only when it is first written.
 */
public final class PatternPages {
    /** Below this, filling is quicker than the faults. */
    private static final long LEAST_MAPPED = 1 << 20;

    /** Large enough that a heap of any size stays well within the system's limit on mappings. */
    private static final long FILE_BYTES = 16 << 20;

    private static final int PROT_READ_WRITE = 0x3;
    private static final int MAP_PRIVATE_FIXED_NORESERVE = 0x4012;
    private static final int MFD_CLOEXEC = 1;

    private PatternPages() {}

    /** Fills memory that has just been mapped, and returns false if the system has refused a part of it. */
    public static boolean fill(MemorySegment memory) {
        if (memory.byteSize() < LEAST_MAPPED || PatternFile.DESCRIPTOR < 0) {
            FillPattern.fill(memory, memory.address());
            return true;
        }
        long end = memory.address() + memory.byteSize();
        for (long at = memory.address(), bytes; at < end; at += bytes) {
            long offset = at % FillPattern.PERIOD;
            bytes = Math.min(end - at, FILE_BYTES - offset);
            if (Libc.call(
                            "mmap",
                            at,
                            bytes,
                            PROT_READ_WRITE,
                            MAP_PRIVATE_FIXED_NORESERVE,
                            PatternFile.DESCRIPTOR,
                            offset)
                    != at) {
                return false;
            }
        }
        return true;
    }

    /** A class of its own, so that the file is made when it is first needed. All devices of the process share it. */
    private static final class PatternFile {
        /** Negative where the system has none to give. */
        static final int DESCRIPTOR = create();

        private static int create() {
            try (Arena arena = Arena.ofConfined()) {
                int file = (int) Libc.call(
                        "memfd_create", arena.allocateFrom("lanewise-unwritten").address(), MFD_CLOEXEC);
                MemorySegment period = arena.allocate(FillPattern.PERIOD);
                FillPattern.fill(period, 0);
                for (long done = 0; file >= 0 && done < FILE_BYTES; done += FillPattern.PERIOD) {
                    if (Libc.call("write", file, period.address(), FillPattern.PERIOD) != FillPattern.PERIOD) {
                        Libc.call("close", file);
                        return -1;
                    }
                }
                return file;
            }
        }
    }
}
