package dev.lanewise.check;

import dev.lanewise.engine.Masks;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.Objects;

/** Reports one batch's polls that depend on somebody else's write, and stops those that nobody will answer. */
final class WaitCheck {
    /** A site is stuck after this many polls that found the same, once the whole command has done this much in vain. */
    private static final int STUCK_POLLS = 1 << 14;

    private static final int STUCK_WORK = 1 << 22;
    private static final int WORK_PER_POLL = 16;

    /** What one site has been finding. */
    static final class Poll {
        private long digest;
        private long previous;
        private int repeats;

        void add(int offset, int value) {
            digest = (digest * 1_000_003 + offset) * 1_000_003 + value;
        }
    }

    private final Lookout lookout;

    WaitCheck(Lookout lookout) {
        this.lookout = lookout;
    }

    /** Reports that a lane's loop reads what lane {@code other} of a run wrote, and that nothing made it write first. */
    void report(Site poll, Recorder.Subject subject, Run run, int other, Site write, int lane, int distance) {
        lookout.report(cause(poll), 1, () -> {
            String risk = switch (distance) {
                case Reach.SUBGROUP -> "a GPU may keep the waiting lane running and never start the other";
                case Reach.WORKGROUP -> "a GPU need not run one subgroup while another spins";
                default -> "a GPU need not run that one while this one spins";
            };
            String message = lookout.describe(lane) + " waits without bound for " + lookout.other(distance)
                    + " to write " + subject.element(lane) + "; " + risk;
            Fault.Participant writer = run.participant("is waited for", other);
            return new Fault(
                    finding(poll, message, distance)
                            .withRelated(write.location(), write.participle() + " here by " + writer.description()),
                    List.of(lookout.participant("waits", lane), writer));
        });
    }

    /**
     * Ends a call of a site.
     *
     * @throws LanewiseException if it has polled in vain for so long that the command would only end by its timeout
     */
    void polled(Site site, Poll poll, long[] lanes) {
        int first = site.loop() == null ? -1 : Masks.next(lanes, 0);
        if (first < 0) {
            return;
        }
        poll.repeats = poll.digest == poll.previous ? poll.repeats + 1 : 0;
        poll.previous = poll.digest;
        poll.digest = 0;
        long idle = lookout.watch().idled(poll.repeats == 0 ? 0 : WORK_PER_POLL + Masks.count(lanes));
        if (poll.repeats >= STUCK_POLLS && idle >= STUCK_WORK) {
            String message = lookout.describe(first) + " waits here for ever: nobody who could end the loop is running";
            Fault fault = lookout.report(
                    cause(site), 1, () -> lookout.fault(finding(site, message, Reach.DEVICE), "waits", first));
            throw new LanewiseException(fault.finding());
        }
    }

    private static Cause cause(Site poll) {
        return Cause.error(Kind.FORWARD_PROGRESS, Objects.requireNonNull(poll.loop()));
    }

    private static Finding finding(Site poll, String message, int distance) {
        Location loop = Objects.requireNonNull(poll.loop());
        Finding finding = Finding.error(Kind.FORWARD_PROGRESS, poll.location(), message)
                .withHelp(
                        distance == Reach.DEVICE
                                ? "poll a bounded number of times and then do the work yourself, use atomics without a lock, or split the dispatch in two"
                                : "wait with barrier() instead, or use atomics without a lock");
        return loop.equals(poll.location()) ? finding : finding.withRelated(loop, "this loop has no bound");
    }
}
