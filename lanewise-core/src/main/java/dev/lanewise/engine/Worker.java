package dev.lanewise.engine;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A daemon thread that helps with one job at a time. Waking a thread takes longer than many dispatches do, so both it
 * and its caller spin for a moment before they sleep. It ends after a second without work.
 */
final class Worker {
    private static final long SPIN_NANOS = 100_000;
    private static final long IDLE_NANOS = 1_000_000_000;
    private static final long HOLD_NANOS = 1_000_000;
    private static final Deque<Worker> IDLE = new ArrayDeque<>();

    /** Whoever takes the job out of here, the worker or its caller, decides whether it runs. */
    private final AtomicReference<Workers.@Nullable Job> offered = new AtomicReference<>();

    private final Thread thread = new Thread(null, this::work, "lanewise-worker", 0, false);
    private volatile int number;
    private volatile boolean asleep;
    private volatile boolean finished;
    private volatile @Nullable Thread awaiting;

    private Worker() {}

    /** Offers a job to an idle worker or a new one, as the thread with this number. */
    static Worker offer(Workers.Job job, int number) {
        Worker idle;
        synchronized (IDLE) {
            idle = IDLE.pollFirst();
        }
        Worker worker = idle != null ? idle : new Worker();
        worker.number = number;
        worker.finished = false;
        worker.offered.set(job);
        if (idle == null) {
            worker.thread.setDaemon(true);
            worker.thread.start();
        } else if (worker.asleep) {
            LockSupport.unpark(worker.thread);
        }
        return worker;
    }

    /** Returns once the worker is not running the job and never will. An interrupt stops the job. */
    void withdrawOrAwait(Workers.Job job, Watchdog watchdog) {
        if (!offered.compareAndSet(job, null)) {
            boolean interrupted = false;
            long start = System.nanoTime();
            while (!finished && System.nanoTime() - start < SPIN_NANOS) {
                Thread.onSpinWait();
            }
            awaiting = Thread.currentThread();
            while (!finished) {
                LockSupport.park(this);
                if (Thread.interrupted()) {
                    interrupted = true;
                    watchdog.stop();
                }
            }
            awaiting = null;
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
        synchronized (IDLE) {
            IDLE.addFirst(this);
        }
    }

    private void work() {
        long idleSince = System.nanoTime();
        while (true) {
            if (step()) {
                idleSince = System.nanoTime();
                continue;
            }
            long idle = System.nanoTime() - idleSince;
            if (offered.get() != null) {
                LockSupport.parkNanos(HOLD_NANOS);
            } else if (idle < SPIN_NANOS) {
                Thread.onSpinWait();
            } else if (idle > IDLE_NANOS && retire()) {
                return;
            } else {
                asleep = true;
                if (offered.get() == null) {
                    LockSupport.parkNanos(IDLE_NANOS);
                }
                asleep = false;
            }
        }
    }

    /** Runs the job on offer, if there is one that may start. */
    private boolean step() {
        Workers.Job job = offered.get();
        if (job == null || job.holdsBack(number) || !offered.compareAndSet(job, null)) {
            return false;
        }
        job.run();
        finished = true;
        LockSupport.unpark(awaiting);
        return true;
    }

    private boolean retire() {
        synchronized (IDLE) {
            return IDLE.remove(this);
        }
    }
}
