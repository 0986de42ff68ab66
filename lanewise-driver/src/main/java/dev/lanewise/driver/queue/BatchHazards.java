package dev.lanewise.driver.queue;

import dev.lanewise.check.sync.HostOrder;
import dev.lanewise.check.sync.QueueCommand;
import dev.lanewise.check.sync.SignalCounter;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.check.sync.SyncTracker;
import dev.lanewise.driver.hazard.DeviceHazards;
import java.util.function.LongConsumer;

/** Tells the check for missing barriers of batches, with their waits and signals. */
final class BatchHazards {
    private BatchHazards() {}

    /** Returns the work of a batch that the host is submitting now. */
    static LongConsumer around(Queue queue, Submission batch) {
        DeviceHazards hazards = DeviceHazards.of(queue.device());
        if (hazards == null) {
            return batch.work();
        }
        SyncTracker tracker = hazards.checker().tracker();
        HostOrder.Moment submitted = tracker.host().now();
        return number -> {
            tracker.beginBatch(queue.timeline, submitted);
            for (Submission.SemaphoreOperation wait : batch.waits()) {
                QueueCommand command = new QueueCommand("the wait for " + wait.semaphore(), "submission " + number);
                tracker.await(command, wait.semaphore().signals, value(wait), wait.stages());
            }
            batch.work().accept(number);
            batch.signals()
                    .forEach(signal -> tracker.signal(signal.semaphore().signals, value(signal), signal.stages()));
            Fence fence = batch.fence();
            if (fence != null) {
                tracker.signal(fence.signals, SignalCounter.BINARY, Stage.ALL_COMMANDS.bit());
            }
            tracker.endBatch();
        };
    }

    private static long value(Submission.SemaphoreOperation operation) {
        return operation.semaphore().isTimeline() ? operation.value() : SignalCounter.BINARY;
    }
}
