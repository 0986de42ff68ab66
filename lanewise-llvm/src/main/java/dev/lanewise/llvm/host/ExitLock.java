package dev.lanewise.llvm.host;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lanewise.backend.CannotCompileException;
import java.lang.foreign.MemorySegment;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@code exit} from destroying LLVM's globals under a thread that is inside it. The process may be another
 * program's, which exits without telling the JVM; so the C library itself waits, on a lock that each call holds. Machine
 * code takes and releases that lock, because an exiting JVM stops a thread as soon as it comes back to Java.
 */
final class ExitLock {
    private static final int MADV_WIPEONFORK = 18;
    private static final int BYTES = 4096;

    /** Where the function and its arguments lie, behind the lock. */
    private static final int CALL = 512;

    private static final String LOCKED_CALL = """
            declare i32 @pthread_rwlock_wrlock(ptr)
            declare i32 @pthread_rwlock_unlock(ptr)
            define i64 @call(ptr %lock, ptr %words) nounwind {
              %all = load <8 x i64>, ptr %words, align 8
              %address = extractelement <8 x i64> %all, i32 0
              %function = inttoptr i64 %address to ptr
              %a = extractelement <8 x i64> %all, i32 1
              %b = extractelement <8 x i64> %all, i32 2
              %c = extractelement <8 x i64> %all, i32 3
              %d = extractelement <8 x i64> %all, i32 4
              %e = extractelement <8 x i64> %all, i32 5
              %f = extractelement <8 x i64> %all, i32 6
              %g = extractelement <8 x i64> %all, i32 7
              call i32 @pthread_rwlock_wrlock(ptr %lock)
              %result = call i64 %function(i64 %a, i64 %b, i64 %c, i64 %d, i64 %e, i64 %f, i64 %g)
              call i32 @pthread_rwlock_unlock(ptr %lock)
              ret i64 %result
            }
            """;

    private final MemorySegment page;
    private @Nullable LoadedObject lockedCall;

    ExitLock(Platform platform) throws CannotCompileException {
        this.page = MemorySegment.ofAddress(Pages.map(platform, BYTES)).reinterpret(BYTES);
        NativeCalls.call(NativeCalls.libc("pthread_rwlock_init"), page.address(), 0);
        if (platform.isLinux()) {
            // A forked child has no compiling thread, and zeros are a lock that is free.
            NativeCalls.call(NativeCalls.libc("madvise"), page.address(), BYTES, MADV_WIPEONFORK);
        }
    }

    /** Has LLVM compile the code that locks. Meanwhile Java holds the lock, so the JVM must not exit. */
    void start(Function<String, byte[]> compiler) throws CannotCompileException {
        register();
        NativeCalls.call(NativeCalls.libc("pthread_rwlock_wrlock"), page.address());
        try {
            lockedCall = LoadedObject.load(compiler.apply(LOCKED_CALL), "call");
        } finally {
            NativeCalls.call(NativeCalls.libc("pthread_rwlock_unlock"), page.address());
        }
    }

    /** Exit handlers run last first, so this protects the globals that exist by now. */
    void register() {
        MemorySegment atExit = NativeCalls.libc("__cxa_atexit");
        if (atExit.address() != 0) {
            NativeCalls.call(atExit, NativeCalls.libc("pthread_rwlock_rdlock").address(), page.address(), 0);
        }
    }

    /** One thread at a time may call. It never returns once the process has begun to exit. */
    long call(MemorySegment function, long... arguments) {
        if (lockedCall == null) {
            return NativeCalls.call(function, arguments);
        }
        page.set(JAVA_LONG, CALL, function.address());
        for (int n = 0; n < arguments.length; n++) {
            page.set(JAVA_LONG, CALL + 8 + 8L * n, arguments[n]);
        }
        return lockedCall.call(page.address(), page.address() + CALL);
    }
}
