/**
 * Queues, fences and semaphores. One thread per device runs each batch whose waits are met, whole and in the order of
 * submission. All their state is guarded by the device's {@link dev.lanewise.driver.queue.QueueScheduler}.
 */
package dev.lanewise.driver.queue;
