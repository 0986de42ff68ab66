package dev.lanewise.engine;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Knows which frame each thread is running. Machine code cannot see a clock or an interrupt, so a monitor thread looks
 * for it and sets the flag that its loops poll; and a rare call finds its frame here.
 */
final class NativeThreads {
    private static final long TICK_NANOS = 20_000_000;

    /** The monitor ends after so many ticks without a frame. */
    private static final int IDLE_TICKS = 50;

    private static final ThreadLocal<@Nullable NativeThreads> CURRENT = new ThreadLocal<>();
    private static final List<NativeThreads> ALL = new ArrayList<>();
    private static volatile boolean monitored;

    private final Thread thread = Thread.currentThread();
    private volatile @Nullable NativeFrame running;
    private volatile @Nullable Watchdog watchdog;

    private NativeThreads() {}

    static NativeThreads enter(NativeFrame frame) {
        NativeThreads current = CURRENT.get();
        if (current == null) {
            current = new NativeThreads();
            CURRENT.set(current);
            synchronized (ALL) {
                ALL.add(current);
            }
        }
        current.watchdog = frame.watchdog();
        current.running = frame;
        if (!monitored) {
            startMonitor();
        }
        return current;
    }

    /** Once this returns the frame will not be stopped, so it can be used for another dispatch. */
    synchronized void leave() {
        running = null;
        watchdog = null;
    }

    private static void startMonitor() {
        synchronized (ALL) {
            if (!monitored) {
                Thread.ofPlatform().name("lanewise-watchdog").daemon().start(NativeThreads::monitor);
                monitored = true;
            }
        }
    }

    private static void monitor() {
        int idle = 0;
        while (true) {
            LockSupport.parkNanos(TICK_NANOS);
            synchronized (ALL) {
                // Cleared before the last look, so that a thread which enters meanwhile is seen or starts a monitor.
                monitored = ++idle < IDLE_TICKS;
                ALL.removeIf(each -> !each.thread.isAlive());
                for (NativeThreads each : ALL) {
                    if (each.inspect()) {
                        idle = 0;
                        monitored = true;
                    }
                }
                if (!monitored) {
                    return;
                }
            }
        }
    }

    /** Stops the thread's frame if it is due. Returns whether it has one. */
    private synchronized boolean inspect() {
        NativeFrame frame = running;
        Watchdog limits = watchdog;
        if (frame != null && limits != null && (limits.isDue() || thread.isInterrupted())) {
            frame.stop();
        }
        return frame != null;
    }

    /** Returns the address of the function for rare calls. */
    static long callback() {
        return Callback.ADDRESS;
    }

    /** A class of its own, as linking takes milliseconds. */
    private static final class Callback {
        static final long ADDRESS = link();

        private static long link() {
            FunctionDescriptor type = FunctionDescriptor.of(
                    ValueLayout.JAVA_INT, ValueLayout.JAVA_LONG, ValueLayout.JAVA_LONG, ValueLayout.JAVA_INT);
            try {
                return Linker.nativeLinker()
                        .upcallStub(
                                MethodHandles.lookup().findStatic(Callback.class, "call", type.toMethodType()),
                                type,
                                Arena.global())
                        .address();
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("the callback cannot be linked", e);
            }
        }

        @SuppressWarnings("unused") // Machine code calls it, and passes its frame so that LLVM knows it is read.
        private static int call(long frame, long columns, int suspension) {
            NativeThreads current = CURRENT.get();
            NativeFrame running = current == null ? null : current.running;
            return running == null || running.callBack(suspension) ? 1 : 0;
        }
    }
}
