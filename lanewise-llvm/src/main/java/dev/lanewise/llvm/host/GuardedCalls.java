package dev.lanewise.llvm.host;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.lanewise.backend.CannotCompileException;
import java.lang.foreign.MemorySegment;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes calls into LLVM safe for the process, which may be another program's.
 *
 * <p>That program exits without telling the JVM, which would destroy LLVM's globals under a thread that is inside it; so
 * the C library itself waits, on a lock that each call holds. Machine code takes and releases that lock, because an
 * exiting JVM stops a thread as soon as it comes back to Java. And where LLVM would abort, the call is abandoned.
 */
final class GuardedCalls {
    /** LLVM gave up in the middle of a call, so what it was working on must not be touched again. */
    static final class FatalError extends RuntimeException {
        FatalError(String reason) {
            super("LLVM: " + reason);
        }
    }

    private static final int MADV_WIPEONFORK = 18;
    private static final int BYTES = 4096;

    /** Where the function and its arguments lie, behind the lock. */
    private static final int CALL = 512;

    private static final int REASON = 768;
    private static final int JUMP = 1024;

    private static final String LOCKED_CALL = """
            declare i32 @pthread_rwlock_wrlock(ptr)
            declare i32 @pthread_rwlock_unlock(ptr)
            declare i32 @_setjmp(ptr) returns_twice
            declare void @_longjmp(ptr, i32) noreturn
            declare ptr @strncpy(ptr, ptr, i64)
            define void @fatal(ptr %reason) nounwind {
              call ptr @strncpy(ptr inttoptr (i64 REASON to ptr), ptr %reason, i64 255)
              call void @_longjmp(ptr inttoptr (i64 JUMP to ptr), i32 1)
              unreachable
            }
            define i64 @call(ptr %lock, ptr %words) nounwind {
              %jumped = call i32 @_setjmp(ptr inttoptr (i64 JUMP to ptr)) returns_twice
              %first = icmp eq i32 %jumped, 0
              br i1 %first, label %run, label %failed
            failed:
              call i32 @pthread_rwlock_unlock(ptr inttoptr (i64 LOCK to ptr))
              ret i64 0
            run:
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

    GuardedCalls(Platform platform) throws CannotCompileException {
        this.page = MemorySegment.ofAddress(Pages.map(platform, BYTES)).reinterpret(BYTES);
        NativeCalls.call(NativeCalls.libc("pthread_rwlock_init"), page.address(), 0);
        if (platform.isLinux()) {
            // A forked child has no compiling thread, and zeros are a lock that is free.
            NativeCalls.call(NativeCalls.libc("madvise"), page.address(), BYTES, MADV_WIPEONFORK);
        }
    }

    /**
     * Has LLVM compile the code that guards its calls, and returns the handler for its fatal errors. Meanwhile Java
     * holds the lock, so the JVM must not exit.
     */
    long start(Function<String, byte[]> compiler) throws CannotCompileException {
        register();
        NativeCalls.call(NativeCalls.libc("pthread_rwlock_wrlock"), page.address());
        try {
            String text = LOCKED_CALL
                    .replace("LOCK", Long.toString(page.address()))
                    .replace("REASON", Long.toString(page.address() + REASON))
                    .replace("JUMP", Long.toString(page.address() + JUMP));
            lockedCall = LoadedObject.load(compiler.apply(text), "call");
            return lockedCall.addressOf("fatal");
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
        long result = lockedCall.call(page.address(), page.address() + CALL);
        if (page.get(JAVA_LONG, REASON) != 0) {
            String reason = page.getString(REASON);
            page.set(JAVA_LONG, REASON, 0);
            throw new FatalError(reason);
        }
        return result;
    }
}
