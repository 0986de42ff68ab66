package dev.lanewise.check.sync;

import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Finds the accesses of one device's commands that no dependency orders. One thread at a time tells it of them, batch
 * after batch, in any order that the device may run them in. Only {@link #host} may be used meanwhile.
 */
public final class SyncTracker {
    private static final long ANY_ACCESS = AccessType.mask(AccessType.MEMORY_READ, AccessType.MEMORY_WRITE);
    private static final long ANY_STAGE = Stage.orEarlier(Stage.ALL_COMMANDS.bit()) | Reach.SIGNAL_ORDER;

    private final History history = new History();
    private final HostOrder host = new HostOrder();
    private final HazardReports reports;
    private final Hazards hazards;
    private Timeline current = new Timeline("the queue");

    /** Counts accesses and dependencies, to tell which dependencies lie between two accesses. */
    private long time;

    public SyncTracker(Consumer<Finding> findings) {
        this.reports = new HazardReports(findings);
        this.hazards = new Hazards(history, reports);
    }

    public HostOrder host() {
        return host;
    }

    /** Returns how many accesses it remembers. */
    public int size() {
        return history.size();
    }

    /** Starts a batch. Its semaphore waits follow. */
    public void beginBatch(Timeline queue, HostOrder.Moment submitted) {
        current = queue;
        host.takeAcquires().forEach(this::acquired);
        retire(submitted);
    }

    /** Ends a batch, after its signals. */
    public void endBatch() {
        stamp(current.progress, ANY_STAGE, SignalCounter.BINARY, Reach.NONE);
    }

    private void retire(HostOrder.Moment moment) {
        host.take(moment)
                .forEach((semaphore, value) -> history.retire(ordering -> ordering.isProvenBy(semaphore, value)));
    }

    private void retireByHostSignal(SignalCounter semaphore) {
        HostOrder.Moment signalled = semaphore.hostSignal;
        if (signalled != null) {
            retire(signalled);
        }
    }

    /** Signals a semaphore or a fence once some stages of the queue's commands so far have ended. */
    public void signal(SignalCounter semaphore, long value, long stageMask) {
        stamp(
                semaphore,
                Stage.orEarlier(stageMask) | Reach.SIGNAL_ORDER,
                value,
                new Reach(false, Reach.SIGNAL_ORDER, 0, 0));
        semaphore.remember(new SignalCounter.Signal(current, stageMask, ++time, semaphore.value));
    }

    private void stamp(SignalCounter semaphore, long stages, long value, Reach gained) {
        long lowest = semaphore.value + 1;
        Timeline queue = current;
        history.update(ordering -> ordering.isWithin(queue, stages)
                ? ordering.signalled(semaphore, lowest).plus(queue, gained)
                : ordering);
        semaphore.value = value == SignalCounter.BINARY ? lowest : value;
    }

    /** Makes some stages of the queue's coming commands wait for a semaphore. It has been signalled by now. */
    public void await(QueueCommand command, SignalCounter semaphore, long value, long stageMask) {
        retireByHostSignal(semaphore);
        long awaited = value == SignalCounter.BINARY ? semaphore.value : value;
        long stages = Stage.orLater(stageMask);
        Reach gained = new Reach(
                false, stages | Reach.SIGNAL_ORDER, stages | Reach.SIGNAL_ORDER, AccessType.scope(stages, ANY_ACCESS));
        history.update(ordering -> {
            Ordering waited = ordering.isProvenBy(semaphore, awaited) ? ordering.plus(current, gained) : ordering;
            return value == SignalCounter.BINARY ? waited.unsignalled(semaphore) : waited;
        });
        reports.waited(command, semaphore.satisfying(awaited), stageMask, current, ++time);
    }

    /** Checks an access against the history, and adds it. A command's reads come before its writes. */
    public void access(Access access) {
        if (!access.region().bytes().isEmpty()) {
            hazards.find(access, current);
            // The presentation engine is outside the queue, and only an acquire tells that it has read.
            record(access, access.type() == AccessType.PRESENTATION ? Reach.NONE : Reach.SUBMITTED);
        }
    }

    /** Works out now which bytes were read by the inexact reads that a write in this stage could conflict with. */
    public void confirmUnorderedReads(Stage stage, ByteRanges bytes) {
        for (Entry read : history.readsOf(bytes)) {
            if (!stage.in(read.ordering().reach(current).after())) {
                read.confirm();
            }
        }
    }

    /** Checks and adds a load operation, which the subpass's own accesses to the attachment come after. */
    void load(Access access) {
        hazards.find(access, current);
        record(access, new Reach(true, 0, 0, AccessType.INPUT_ATTACHMENT_READ.pairs(Stage.FRAGMENT_SHADER.bit())));
    }

    /** Adds an access that is known to be in order. */
    void record(Access access, Reach reach) {
        ByteRanges bytes = access.region().bytes();
        if (access.type().writes() || access.type() == AccessType.PRESENTATION) {
            forget(bytes);
        }
        if (!bytes.isEmpty()) {
            Ordering ordering = new Ordering(access.stage(), access.type(), Map.of(current, reach), Map.of());
            history.add(access, current, ++time, ordering);
        }
    }

    /** Forgets the accesses to some bytes, such as those of freed memory. */
    public void forget(ByteRanges bytes) {
        history.erase(bytes);
    }

    private void acquired(HostOrder.Acquire acquire) {
        for (Entry read : history.readsOf(acquire.image())) {
            if (read.access.type() == AccessType.PRESENTATION) {
                history.reorder(read, read.ordering().signalled(acquire.signal(), acquire.value()));
            }
        }
        acquire.signal().remember(new SignalCounter.Signal(current, Stage.ALL_COMMANDS.bit(), ++time, acquire.value()));
    }

    public void pipelineBarrier(QueueCommand command, List<Barrier> barriers) {
        List<Dependency> dependencies =
                barriers.stream().map(each -> new Dependency(each, current)).toList();
        dependencies.forEach(each -> reports.passed(command, each.barrier(), current, current, time + 1));
        time++;
        dependWithTransitions(command, dependencies);
    }

    /** Signals an event once some stages of the commands so far have ended, unless it is signalled already. */
    public void setEvent(EventState event, long stageMask) {
        if (event.signalled) {
            return;
        }
        event.signalled = true;
        event.time = ++time;
        event.stageMask = stageMask;
        long stages = Stage.orEarlier(stageMask);
        history.update(ordering -> {
            Reach reach = ordering.reach(current);
            boolean direct = reach.submitted() && ordering.stage().in(stages);
            return ordering.with(
                    event.captured, new Reach(direct, reach.after() & stages, reach.available() & stages, 0));
        });
        stamp(event.status, stages, SignalCounter.BINARY, Reach.NONE);
    }

    public void resetEvent(EventState event) {
        event.signalled = false;
        history.update(ordering -> ordering.with(event.captured, Reach.NONE));
    }

    /** Applies barriers whose first scope is what came before the signals of some events. */
    public void waitEvents(QueueCommand command, List<EventState> events, List<Barrier> barriers) {
        List<Dependency> dependencies = new ArrayList<>();
        time++;
        for (EventState event : events) {
            retireByHostSignal(event.status);

            for (Barrier barrier : barriers) {
                dependencies.add(new Dependency(barrier, event.captured));
                reports.waited(command, barrier, event, current, time);
            }
        }
        dependWithTransitions(command, dependencies);
    }

    /** A transition lies within its own barrier, and within the same command's barriers on all memory. */
    private void dependWithTransitions(QueueCommand command, List<Dependency> dependencies) {
        List<LayoutTransition> transitions = new ArrayList<>();
        for (Barrier barrier : dependencies.stream()
                .map(Dependency::barrier)
                .filter(each -> each.transition() != Barrier.Transition.NONE)
                .distinct()
                .toList()) {
            List<Dependency> around = dependencies.stream()
                    .filter(each ->
                            each.barrier().region() == null || each.barrier().equals(barrier))
                    .toList();
            transitions.add(new LayoutTransition(Objects.requireNonNull(barrier.region()), around));
        }
        depend(command, dependencies, transitions);
    }

    /** A layout transition, with the dependencies between whose availability and visibility operations it runs. */
    record LayoutTransition(MemoryRegion region, List<Dependency> around) {
        Access by(QueueCommand command) {
            return new Access(command.step("the layout transition"), Stage.NONE, AccessType.LAYOUT_TRANSITION, region);
        }
    }

    /** Applies the dependencies and transitions of one command to the current timeline. */
    void depend(QueueCommand command, List<Dependency> dependencies, List<LayoutTransition> transitions) {
        transitions.forEach(each -> hazards.findBeforeTransition(each.by(command), each.around(), current));
        List<MemoryRegion> ranges = dependencies.stream()
                .map(each -> each.barrier().region())
                .filter(Objects::nonNull)
                .toList();
        ranges.forEach(range -> history.splitWrites(range.bytes()));
        Map<Entry, Ordering> ranged = new HashMap<>();
        for (MemoryRegion range : ranges) {
            for (Entry write : history.writesTo(range.bytes())) {
                ranged.computeIfAbsent(
                        write, _ -> write.ordering().after(dependencies, each -> holds(each, write), current));
            }
        }
        history.update(
                ordering -> ordering.after(dependencies, each -> each.barrier().region() == null, current));
        ranged.forEach(history::reorder);
        for (LayoutTransition transition : transitions) {
            Reach reach =
                    transition.around().stream().map(Dependency::secondScope).reduce(Reach.NONE, Reach::plus);
            record(transition.by(command), reach);
        }
    }

    private static boolean holds(Dependency dependency, Entry write) {
        MemoryRegion range = dependency.barrier().region();
        return range == null || range.bytes().overlaps(write.bytes());
    }

    /** Starts a subpass. It inherits what orders the queue's commands, and nothing of other subpasses. */
    Timeline beginSubpass(String name) {
        Timeline queue = current.queue();
        Timeline subpass = new Timeline(name, queue);
        history.update(ordering -> ordering.with(subpass, ordering.reach(queue)));
        current = subpass;
        return subpass;
    }

    /** Goes back to the queue, for the dependencies that lead out of a render pass. */
    void leaveSubpass() {
        current = current.queue();
    }

    /** Makes the commands of a render pass's subpasses part of their queue's submission order. */
    void join(List<Timeline> subpasses) {
        history.update(ordering -> {
            Ordering joined = ordering;
            for (Timeline subpass : subpasses) {
                joined = joined.plus(current, joined.reach(subpass)).with(subpass, Reach.NONE);
            }
            return joined;
        });
    }

    /** Returns a subpass dependency that leads to the current timeline, and keeps it for explanations. */
    Dependency subpassDependency(QueueCommand command, Barrier barrier, Timeline from) {
        reports.passed(command, barrier, from, current, ++time);
        return new Dependency(barrier, from);
    }
}
