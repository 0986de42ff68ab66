package dev.lanewise.driver.queue;

import static org.lwjgl.vulkan.VK10.VK_ERROR_DEVICE_LOST;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.VK_TIMEOUT;

import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.session.DriverThreads;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Runs the batches of one device's queues, and lets the host wait for them. It is the lock of all that they signal. */
public final class QueueScheduler {
    /** How long a poll that finds nothing waits. */
    static final long POLL_NANOS = 200_000;

    /** A short dispatch ends sooner than a sleeping thread wakes, so both sides look for this long before they sleep. */
    private static final long SPIN_NANOS = 30_000;

    private record Pending(Queue queue, Submission submission, LongConsumer work, long number) {}

    private final LogicalDevice device;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final AtomicLong changes = new AtomicLong();
    private long submitted;
    /** Ends with the device's thread, which starts with the first batch. */
    private volatile @Nullable CompletableFuture<Void> serving;

    private QueueScheduler(LogicalDevice device) {

        this.device = device;
    }

    public static QueueScheduler of(LogicalDevice device) {
        return device.part(QueueScheduler.class, QueueScheduler::new);
    }

    /** Changes state that someone may be waiting for. */
    public void update(Runnable change) {
        lock.lock();
        try {
            change.run();
        } finally {
            changes.incrementAndGet();
            changed.signalAll();
            lock.unlock();
        }
    }

    /** Queues batches, and returns the result of the call that submits them. */
    public int submit(Queue queue, List<Submission> submissions) {
        if (device.isLost()) {
            return VK_ERROR_DEVICE_LOST;
        }
        update(() -> {
            for (Submission submission : submissions) {
                Submission batch = withoutHopelessWaits(submission);
                pending.add(new Pending(queue, batch, BatchHazards.around(queue, batch), ++submitted));
            }
            if (serving == null) {
                serving = CompletableFuture.runAsync(
                        this::serve,
                        task -> DriverThreads.named("lanewise-queue")
                                .newThread(task)
                                .start());
            }
        });
        return VK_SUCCESS;
    }

    /** A wait for a binary semaphore must follow its signal. One that does not would hang the queue. */
    private Submission withoutHopelessWaits(Submission submission) {
        List<Submission.SemaphoreOperation> waits = new ArrayList<>();
        for (Submission.SemaphoreOperation wait : submission.waits()) {
            if (wait.semaphore().claimSignal()) {
                waits.add(wait);
            } else {
                device.session()
                        .report(new InvalidUsage(
                                        "VUID-vkQueueSubmit-pWaitSemaphores-03238",
                                        "a batch waits for " + wait.semaphore()
                                                + ", which nothing submitted before it will signal")
                                .at("vkQueueSubmit"));
            }
        }
        submission.signals().forEach(signal -> signal.semaphore().promiseSignal());
        return new Submission(waits, submission.work(), submission.signals(), submission.fence());
    }

    /**
     * Waits on the host until a condition holds, which is tested under the lock.
     *
     * @param timeout in nanoseconds, unsigned
     * @return {@code VK_SUCCESS}, {@code VK_TIMEOUT} or {@code VK_ERROR_DEVICE_LOST}
     */
    public int await(BooleanSupplier condition, long timeout) {
        boolean holds =
                waitUntil(() -> device.isLost() || condition.getAsBoolean(), timeout < 0 ? Long.MAX_VALUE : timeout);
        return device.isLost() ? VK_ERROR_DEVICE_LOST : holds ? VK_SUCCESS : VK_TIMEOUT;
    }

    /** Waits until one queue, or every queue for null, has nothing left to run. */
    int awaitIdle(@Nullable Queue queue) {
        return await(() -> pending.stream().noneMatch(each -> queue == null || each.queue() == queue), -1);
    }

    private boolean waitUntil(BooleanSupplier condition, long nanos) {
        long start = System.nanoTime();
        boolean interrupted = false;
        lock.lock();
        try {
            while (!condition.getAsBoolean()) {
                long waited = System.nanoTime() - start;
                if (waited >= nanos) {
                    return false;
                }
                try {
                    if (waited < SPIN_NANOS) {
                        spin(start);
                    } else {
                        changed.await(nanos - waited, TimeUnit.NANOSECONDS);
                    }
                } catch (InterruptedException _) {
                    interrupted = true;
                }
            }
            return true;
        } finally {
            lock.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void spin(long start) {
        long seen = changes.get();
        lock.unlock();
        while (changes.get() == seen && System.nanoTime() - start < SPIN_NANOS) {
            Thread.onSpinWait();
        }
        lock.lock();
    }

    private void serve() {
        Pending[] next = new Pending[1];
        while (await(() -> takeReady(next), -1) == VK_SUCCESS) {
            Pending batch = next[0];
            try {
                device.execute(() -> batch.work().accept(batch.number()));
            } catch (RuntimeException | Error failure) {
                device.session().reportFailure("vkQueueSubmit", failure);
                device.lose();
            }
            update(() -> finish(batch));
        }
    }

    /** Finds the oldest batch that is first in its queue and has nothing to wait for, and consumes its waits. */
    private boolean takeReady(Pending[] into) {
        Set<Queue> blocked = new HashSet<>();
        for (Pending batch : pending) {
            List<Submission.SemaphoreOperation> waits = batch.submission().waits();
            if (blocked.add(batch.queue())
                    && waits.stream().allMatch(wait -> wait.semaphore().hasReached(wait.value()))) {
                waits.forEach(wait -> wait.semaphore().consume());
                into[0] = batch;
                return true;
            }
        }
        return false;
    }

    private void finish(Pending batch) {
        pending.remove(batch);
        batch.submission().signals().forEach(signal -> signal.semaphore().signal(signal.value()));
        Fence fence = batch.submission().fence();
        if (fence != null) {
            fence.signal();
        }
    }

    /** Ends the device's thread, after the command that it is running. */
    void stop() {
        update(device::lose);
        CompletableFuture<Void> running = serving;
        if (running != null) {
            running.join();
        }
    }
}
