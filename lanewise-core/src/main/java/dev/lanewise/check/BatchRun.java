package dev.lanewise.check;

import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.WorkgroupLanes;

/** One filling of a batch with invocations. ShadowMemory of their accesses refer to it, also after it has ended. */
public final class BatchRun {
    private final long number;
    private final int stage;
    private Invocations invocations;
    private boolean kept;

    /** Runs are numbered in the order in which they start. */
    public BatchRun(long number, int stage, Invocations invocations) {
        this.stage = stage;
        this.number = number;
        this.invocations = invocations;
    }

    /** Returns SPIR-V's number for the execution model. */
    public int stage() {
        return stage;
    }

    public long number() {
        return number;
    }

    /** Makes the description of these lanes outlast the run. */
    public void keep(long[] live) {
        if (!kept) {
            invocations = invocations.snapshot(live);
            kept = true;
        }
    }

    public String describe(int lane) {
        return invocations.describe(lane);
    }

    public Fault.Participant participant(String role, int lane) {
        return invocations instanceof WorkgroupLanes lanes
                ? new Fault.Participant(
                        role, describe(lane), lanes.workgroupIndex(lanes.slot(lane)), lanes.localIndex(lane))
                : new Fault.Participant(role, describe(lane), 0, -1);
    }
}
