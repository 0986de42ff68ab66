package dev.lanewise.check;

import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.WorkgroupLanes;

/** One filling of a batch with invocations. Records of their accesses refer to it, also after it has ended. */
final class Run {
    private final long number;
    private Invocations invocations;
    private boolean kept;

    /** Runs are numbered in the order in which they start. */
    Run(long number, Invocations invocations) {
        this.number = number;
        this.invocations = invocations;
    }

    long number() {
        return number;
    }

    /** Makes the description of these lanes outlast the run. */
    void keep(long[] live) {
        if (!kept) {
            invocations = invocations.snapshot(live);
            kept = true;
        }
    }

    String describe(int lane) {
        return invocations.describe(lane);
    }

    Fault.Participant participant(String role, int lane) {
        return invocations instanceof WorkgroupLanes lanes
                ? new Fault.Participant(
                        role, describe(lane), lanes.workgroupIndex(lanes.slot(lane)), lanes.localIndex(lane))
                : new Fault.Participant(role, describe(lane), 0, -1);
    }
}
