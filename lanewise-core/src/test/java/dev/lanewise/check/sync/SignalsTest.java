package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.AccessType.*;
import static dev.lanewise.check.sync.Commands.*;
import static dev.lanewise.check.sync.SignalCounter.BINARY;
import static dev.lanewise.check.sync.Stage.*;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Events, semaphores, fences and the host's waits. */
class SignalsTest {
    private static final Barrier COMPUTE = barrier(COMPUTE_SHADER, SHADER_WRITE, COMPUTE_SHADER, SHADER_READ);

    @TestFactory
    List<DynamicTest> events() {
        return List.of(
                pair("only what came before the signal", "the event was set before command 2", (c, fixed) -> {
                    EventState event = new EventState();
                    c.write(A);
                    c.tracker.setEvent(event, COMPUTE_SHADER.bit());
                    c.write(B);
                    c.waitFor(event, COMPUTE);
                    c.read(fixed ? A : B);
                }),
                pair("the signal's stage", "the event's stage mask, TRANSFER, lacks COMPUTE_SHADER", (c, fixed) -> {
                    EventState event = new EventState();
                    c.write(A);
                    c.tracker.setEvent(event, (fixed ? COMPUTE_SHADER : TRANSFER).bit());
                    c.waitFor(event, COMPUTE);
                    c.read(A);
                }),
                pair("a wait without a memory barrier", "makes that write available", (c, fixed) -> {
                    EventState event = new EventState();
                    c.write(A);
                    c.tracker.setEvent(event, COMPUTE_SHADER.bit());
                    c.waitFor(event, fixed ? COMPUTE.on(A) : execution(COMPUTE_SHADER, COMPUTE_SHADER));
                    c.read(A);
                }),
                pair("a signal without a wait", "read after write", (c, fixed) -> {
                    EventState event = new EventState();
                    c.write(A);
                    c.tracker.setEvent(event, COMPUTE_SHADER.bit());
                    c.submit(c.first);
                    if (fixed) {
                        c.waitFor(event, COMPUTE);
                    }
                    c.read(A);
                }),
                pair("a second signal without a reset does nothing", "the event was set before", (c, fixed) -> {
                    EventState event = new EventState();
                    c.tracker.setEvent(event, COMPUTE_SHADER.bit());
                    if (fixed) {
                        c.tracker.resetEvent(event);
                    }
                    c.write(A);
                    c.tracker.setEvent(event, COMPUTE_SHADER.bit());
                    c.waitFor(event, COMPUTE);
                    c.read(A);
                }),
                pair("a wait for two events", "command 2 wrote", (c, fixed) -> {
                    List<EventState> events = List.of(new EventState(), new EventState());
                    c.write(A);
                    c.tracker.setEvent(events.get(0), COMPUTE_SHADER.bit());
                    c.write(B);
                    c.tracker.setEvent(events.get(1), COMPUTE_SHADER.bit());
                    c.tracker.waitEvents(c.next(), events.subList(0, fixed ? 2 : 1), List.of(COMPUTE));
                    c.read(A);
                    c.read(B);
                }),
                pair("a barrier chains into a signal that follows it", "read after write", (c, fixed) -> {
                    EventState event = new EventState();
                    Barrier available = barrier(COMPUTE_SHADER, SHADER_WRITE, TRANSFER, null);
                    c.write(A);
                    c.sync(fixed ? available : execution(TRANSFER, TRANSFER));
                    c.tracker.setEvent(event, TRANSFER.bit());
                    c.sync(available);
                    c.waitFor(event, barrier(TRANSFER, null, COMPUTE_SHADER, SHADER_READ));
                    c.read(A);
                }),
                pair("the host sets an event", "read after write", (c, fixed) -> {
                    EventState event = new EventState();
                    c.write(A);
                    c.submit(c.second);
                    if (fixed) {
                        c.host.sawIdle(c.first);
                    }
                    c.host.set(event);
                    c.waitFor(event, barrier(HOST, HOST_WRITE, COMPUTE_SHADER, SHADER_READ));
                    c.read(A);
                }));
    }

    @TestFactory
    List<DynamicTest> semaphores() {
        return List.of(
                pair("submission order is no dependency", "read after write", (c, fixed) -> {
                    c.write(A);
                    c.submit(c.first);
                    if (fixed) {
                        c.sync(COMPUTE);
                    }
                    c.read(A);
                }),
                pair("a barrier stays on its queue", "it reaches only the commands of its own queue", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.sync(COMPUTE);
                    c.signal(semaphore, BINARY);
                    c.submit(c.second);
                    if (fixed) {
                        c.await(semaphore, BINARY, COMPUTE_SHADER);
                    } else {
                        c.sync(COMPUTE);
                    }
                    c.read(A);
                }),
                pair("the wait's stage", "the stage mask of its wait, COMPUTE_SHADER, lacks TRANSFER", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.signal(semaphore, BINARY);
                    c.submit(c.first);
                    c.await(semaphore, BINARY, fixed ? TRANSFER : COMPUTE_SHADER);
                    c.access(COPY, TRANSFER_READ, A);
                }),
                pair("indirect parameters are read before the shader runs", "lacks DRAW_INDIRECT", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.signal(semaphore, BINARY);
                    c.submit(c.second);
                    c.await(semaphore, BINARY, fixed ? TOP_OF_PIPE : COMPUTE_SHADER);
                    c.access(DRAW_INDIRECT, INDIRECT_COMMAND_READ, A);
                }),
                pair("the signal's stage", "the semaphore's signal, TRANSFER, lacks COMPUTE_SHADER", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.tracker.signal(semaphore, BINARY, (fixed ? COMPUTE_SHADER : TRANSFER).bit());
                    c.submit(c.second);
                    c.await(semaphore, BINARY, ALL_COMMANDS);
                    c.read(A);
                }),
                pair("an earlier value of a timeline", "the signal that it waits for comes before", (c, fixed) -> {
                    SignalCounter timeline = new SignalCounter(5);
                    c.signal(timeline, 10);
                    c.submit(c.first);
                    c.write(A);
                    c.signal(timeline, 20);
                    c.submit(c.second);
                    c.await(timeline, fixed ? 11 : 10, COMPUTE_SHADER);
                    c.read(A);
                }),
                pair("a timeline's initial value", "read after write", (c, fixed) -> {
                    SignalCounter timeline = new SignalCounter(1);
                    c.write(A);
                    c.signal(timeline, 2);
                    c.submit(c.second);
                    c.await(timeline, fixed ? 2 : 1, COMPUTE_SHADER);
                    c.read(A);
                }),
                pair("a wait also holds for later batches", "read after write", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.signal(semaphore, BINARY);
                    c.submit(c.second);
                    c.await(semaphore, BINARY, COMPUTE_SHADER);
                    c.submit(fixed ? c.second : c.first);
                    c.read(A);
                }),
                pair("a chain through a third queue", "across queue 0 and queue 2", (c, fixed) -> {
                    SignalCounter there = new SignalCounter();
                    SignalCounter onwards = new SignalCounter();
                    c.read(A);
                    c.signal(there, BINARY);
                    c.submit(c.second);
                    if (fixed) {
                        c.await(there, BINARY, TRANSFER);
                    }
                    c.signal(onwards, BINARY);
                    c.submit(new Timeline("queue 2"));
                    c.await(onwards, BINARY, COMPUTE_SHADER);
                    c.write(A);
                }),
                pair("a barrier continues a wait", "read after write", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.signal(semaphore, BINARY);
                    c.submit(c.second);
                    c.await(semaphore, BINARY, TRANSFER);
                    c.sync(fixed ? TRANSFER : TOP_OF_PIPE, null, COMPUTE_SHADER, SHADER_READ);
                    c.read(A);
                }));
    }

    @TestFactory
    List<DynamicTest> host() {
        return List.of(
                pair("a fence that is waited for", "read after write", (c, fixed) -> {
                    SignalCounter fence = new SignalCounter();
                    c.write(A);
                    c.signal(fence, BINARY);
                    c.submit(c.second, () -> c.host.saw(fixed ? fence : new SignalCounter(), BINARY));
                    c.read(A);
                }),
                pair("the fence of an earlier batch", "read after write", (c, fixed) -> {
                    List<SignalCounter> fences = List.of(new SignalCounter(), new SignalCounter());
                    c.signal(fences.get(0), BINARY);
                    c.submit(c.first);
                    c.write(A);
                    c.submit(c.first);
                    c.signal(fences.get(1), BINARY);
                    c.submit(c.first, () -> c.host.saw(fences.get(fixed ? 1 : 0), BINARY));
                    c.read(A);
                }),
                pair("another queue is idle", "write after read", (c, fixed) -> {
                    c.read(A);
                    c.submit(c.second, () -> c.host.sawIdle(fixed ? c.first : c.second));
                    c.write(A);
                }),
                pair("a wait after the submission comes too late", "read after write", (c, fixed) -> {
                    c.write(A);
                    c.tracker.endBatch();
                    HostOrder.Moment before = c.host.now();
                    c.host.sawIdle(c.first);
                    HostOrder.Moment after = c.host.now();
                    c.tracker.beginBatch(c.second, fixed ? after : before);
                    c.read(A);
                }),
                pair("an idle queue has ended what it waited for", "read after write", (c, fixed) -> {
                    SignalCounter semaphore = new SignalCounter();
                    c.write(A);
                    c.signal(semaphore, BINARY);
                    c.submit(c.second);
                    if (fixed) {
                        c.await(semaphore, BINARY, TRANSFER);
                    }
                    c.submit(c.first, () -> c.host.sawIdle(c.second));
                    c.read(A);
                }),
                pair("the host relays one timeline to another", "read after write", (c, fixed) -> {
                    SignalCounter done = new SignalCounter();
                    SignalCounter go = new SignalCounter();
                    c.write(A);
                    c.signal(done, 1);
                    c.submit(c.second);
                    c.host.saw(done, fixed ? 1 : 0);
                    c.host.signal(go, 1);
                    c.await(go, 1, COMPUTE_SHADER);
                    c.read(A);
                }));
    }

    @Test
    void whatTheHostHasSeenEndIsForgotten() {
        Commands c = new Commands();
        for (int n = 0; n < 1000; n++) {
            c.write(part(A, 8L * n, 4));
            c.read(B);
            c.submit(c.first, () -> c.host.sawIdle(c.first));
            assertEquals(0, c.tracker.size());
        }
    }
}
