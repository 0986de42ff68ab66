package dev.lanewise.check.progress;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.List;
import java.util.function.Supplier;

/** One read of a waiting loop, in one batch. It reports a wait for another's write, and stops one that nobody will answer. */
public final class Poll {
    /** A read is stuck after this many polls that found the same, once the whole stage has done this much in vain. */
    private static final int STUCK_POLLS = 1 << 14;

    private static final int STUCK_WORK = 1 << 22;
    private static final int WORK_PER_POLL = 16;

    /** The polling that a stage has done since anything changed or a batch started. Stages that poll run on one thread. */
    private static final class Idle {
        long work;
        long lastRun;
    }

    private final CheckedBatch checked;
    private final Origin read;
    private final Origin loop;
    private final Idle idle;
    private long digest;
    private long previous;
    private int repeats;

    public Poll(CheckedBatch checked, Origin read, Origin loop) {
        this.checked = checked;
        this.read = read;
        this.loop = loop;
        this.idle = checked.stage().state(Idle.class, Idle::new);
    }

    /** Notes what one lane has found. */
    public void found(long place, int value) {
        digest = (digest * 1_000_003 + place) * 1_000_003 + value;
    }

    /**
     * Reports that a lane reads what another invocation, this far away, wrote, and that nothing made it write first.
     *
     * @param participle what happened at {@code write}, as in "written"
     */
    public void reportWait(
            int lane,
            Supplier<String> element,
            int distance,
            Supplier<Fault.Participant> writer,
            Origin write,
            String participle) {
        checked.report(Cause.error(Kind.FORWARD_PROGRESS, loop), 1, () -> {
            String risk = switch (distance) {
                case Scope.SUBGROUP -> "a GPU may keep the waiting lane running and never start the other";
                case Scope.WORKGROUP -> "a GPU need not run one subgroup while another spins";
                default -> "a GPU need not run that one while this one spins";
            };
            String message = checked.describe(lane) + " waits without bound for " + checked.other(distance)
                    + " to write " + element.get() + "; " + risk;
            return fault(message, distance, List.of(checked.participant("waits", lane), writer.get()))
                    .withRelated(write, participle + " here by " + writer.get().description());
        });
    }

    /**
     * Ends one execution of the read.
     *
     * @throws LanewiseException if it has polled in vain for so long that the command would only end by its timeout
     */
    public void end(long[] lanes) {
        int first = Masks.next(lanes, 0);
        if (first < 0) {
            return;
        }
        repeats = digest == previous ? repeats + 1 : 0;
        previous = digest;
        digest = 0;
        boolean changed = repeats == 0 || checked.run().number() > idle.lastRun;
        idle.lastRun = Math.max(idle.lastRun, checked.run().number());
        idle.work = changed ? 0 : idle.work + WORK_PER_POLL + Masks.count(lanes);
        if (repeats >= STUCK_POLLS && idle.work >= STUCK_WORK) {
            String message = checked.describe(first) + " waits here for ever: nobody who could end the loop is running";
            Fault fault = checked.report(
                    Cause.error(Kind.FORWARD_PROGRESS, loop),
                    1,
                    () -> fault(message, Scope.DEVICE, List.of(checked.participant("waits", first))));
            throw new LanewiseException(fault.finding());
        }
    }

    private Fault fault(String message, int distance, List<Fault.Participant> participants) {
        Finding finding = Finding.error(Kind.FORWARD_PROGRESS, read.location(), message)
                .withHelp(
                        distance == Scope.DEVICE
                                ? "poll a bounded number of times and then do the work yourself, use atomics without a lock, or split the dispatch in two"
                                : "wait with barrier() instead, or use atomics without a lock");
        Fault fault = new Fault(finding, participants).at(read);
        return Cause.key(loop).equals(Cause.key(read)) ? fault : fault.withRelated(loop, "this loop has no bound");
    }
}
