package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.AccessType.SHADER_STORAGE_READ;
import static dev.lanewise.check.sync.AccessType.SHADER_STORAGE_WRITE;
import static dev.lanewise.check.sync.Stage.COMPUTE_SHADER;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.DynamicTest;

/** Tells a tracker of commands, in few words. It starts within a batch of its first queue. */
final class Commands {
    static final MemoryRegion A = MemoryRegion.of("A", 0x10000, 0, 1024);
    static final MemoryRegion B = MemoryRegion.of("B", 0x20000, 0, 1024);

    final List<Finding> findings = new ArrayList<>();
    final SyncTracker tracker = new SyncTracker(findings::add);
    final HostOrder host = tracker.host();
    final Timeline first = new Timeline("queue 0");
    final Timeline second = new Timeline("queue 1");
    private int count;

    Commands() {
        tracker.beginBatch(first, host.now());
    }

    /** The commands must have a finding that says {@code words}, and none once they are fixed. */
    static DynamicTest pair(String name, String words, BiConsumer<Commands, Boolean> commands) {
        return DynamicTest.dynamicTest(name, () -> {
            Commands fixed = new Commands();
            commands.accept(fixed, true);
            assertEquals("", fixed.text(), name);
            Commands faulty = new Commands();
            commands.accept(faulty, false);
            assertTrue(faulty.text().contains(words), () -> name + ": " + faulty.text());
            faulty.findings.forEach(finding -> assertEquals(Kind.MISSING_BARRIER, finding.kind()));
        });
    }

    String text() {
        return findings.stream()
                .map(finding -> finding.message() + "\n"
                        + finding.related().stream()
                                .map(Finding.Related::message)
                                .collect(Collectors.joining("\n"))
                        + "\n" + finding.help())
                .collect(Collectors.joining("\n"));
    }

    static MemoryRegion part(MemoryRegion whole, long offset, long size) {
        return MemoryRegion.of(whole.name(), whole.base(), offset, size);
    }

    static Barrier barrier(Stage from, AccessType written, Stage to, AccessType used) {
        return new Barrier(from.bit(), written == null ? 0 : written.bit(), to.bit(), used == null ? 0 : used.bit());
    }

    static Barrier execution(Stage from, Stage to) {
        return barrier(from, null, to, null);
    }

    QueueCommand next() {
        return new QueueCommand("command " + ++count, "");
    }

    void access(Stage stage, AccessType type, MemoryRegion region) {
        tracker.access(new Access(next(), stage, type, region));
    }

    void write(MemoryRegion region) {
        access(COMPUTE_SHADER, SHADER_STORAGE_WRITE, region);
    }

    void read(MemoryRegion region) {
        access(COMPUTE_SHADER, SHADER_STORAGE_READ, region);
    }

    void sync(Barrier... barriers) {
        tracker.pipelineBarrier(next(), List.of(barriers));
    }

    void sync(Stage from, AccessType written, Stage to, AccessType used) {
        sync(barrier(from, written, to, used));
    }

    void waitFor(EventState event, Barrier barrier) {
        tracker.waitEvents(next(), List.of(event), List.of(barrier));
    }

    void signal(SignalCounter semaphore, long value) {
        tracker.signal(semaphore, value, Stage.ALL_COMMANDS.bit());
    }

    void await(SignalCounter semaphore, long value, Stage stage) {
        tracker.await(next(), semaphore, value, stage.bit());
    }

    /** Ends the batch, lets the host act, and starts one that it submits afterwards. */
    void submit(Timeline queue, Runnable before) {
        tracker.endBatch();
        before.run();
        tracker.beginBatch(queue, host.now());
    }

    void submit(Timeline queue) {
        submit(queue, () -> {});
    }
}
