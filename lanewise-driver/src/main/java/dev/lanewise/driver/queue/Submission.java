package dev.lanewise.driver.queue;

import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One batch of work for a queue.
 *
 * @param work runs on the device's thread, and is given the batch's number
 */
public record Submission(
        List<SemaphoreOperation> waits,
        LongConsumer work,
        List<SemaphoreOperation> signals,
        @Nullable Fence fence) {
    /** A wait or a signal. A binary semaphore has no use for the value. */
    public record SemaphoreOperation(Semaphore semaphore, long value, long stages) {}
}
