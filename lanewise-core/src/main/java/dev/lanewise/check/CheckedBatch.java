package dev.lanewise.check;

import dev.lanewise.check.analysis.Scope;
import dev.lanewise.device.Order;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Invocations;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One batch object under the checks, over all its runs: their states, and what they report. One thread uses it at a time. */
public final class CheckedBatch {
    /** A {@linkplain #state state} that follows the batch's runs. One that is made during a run is started at once. */
    public interface Listener {
        default void started() {}

        default void finished() {}

        /** Called when the batch object will not run again. */
        default void retired() {}
    }

    private static final int LANE_BITS = 16;

    private final CheckedStage stage;
    private final Batch batch;
    private final FaultLog log = new FaultLog();
    private final States states = new States();
    private final List<Listener> listeners = new ArrayList<>();
    private final long[] flagged;
    private BatchRun run;
    private long firstRank;
    private @Nullable Invocations invocations;

    CheckedBatch(CheckedStage stage, Batch batch) {
        this.stage = stage;
        this.batch = batch;
        this.flagged = Masks.of(batch.lanes());
        this.run = new BatchRun(-1, stage.shader().lowered().stage(), batch.invocations());
    }

    void start(long number) {
        invocations = batch.invocations();
        run = new BatchRun(number, run.stage(), batch.invocations());
        firstRank = rank(Math.max(0, Masks.next(batch.live(), 0)));
        listeners.forEach(Listener::started);
    }

    /** Starts a run if the batch has moved to other workgroups unannounced. */
    void catchUp() {
        long number = ((WorkgroupLanes) batch.invocations()).sequence();
        if (number != run.number() || batch.invocations() != invocations) {
            start(number);
        }
    }

    void finish() {
        listeners.forEach(Listener::finished);
    }

    void retire() {
        listeners.forEach(Listener::retired);
    }

    /** Returns a check's state for this batch object. */
    public <T> T state(Class<T> kind, Function<CheckedBatch, T> fresh) {
        return states.get(kind, () -> {
            T state = fresh.apply(this);
            if (state instanceof Listener listener) {
                listeners.add(listener);
                listener.started();
            }
            return state;
        });
    }

    /** Returns the lanes, other than helpers, that a {@link Probe.Guarded} reports. The caller may change the mask. */
    public long[] flagged(Call call) {
        return LaneSets.andNot(LaneSets.and(call.active(), call.longs(0), flagged), batch.helpers(), flagged);
    }

    /** Counts occurrences of a cause, and returns its first fault. {@code fault} is asked only for that one. */
    public Fault report(Cause cause, long count, Supplier<Fault> fault) {
        return log.add(cause, firstRank, count, fault);
    }

    /**
     * The same for a {@link Probe.Guarded}, whose calls come in an order that depends on the engine's tier. The first fault
     * is that of the earliest workgroup and lowest lane, which does not. {@code lane} is the lowest of these occurrences.
     */
    public void report(Cause cause, int lane, long count, Supplier<Fault> fault) {
        log.add(cause, rank(lane), count, fault);
    }

    private long rank(int lane) {
        if (stage.serial() || !(batch.invocations() instanceof WorkgroupLanes lanes)) {
            return run.number() << LANE_BITS | lane;
        }
        long index = lanes.workgroupIndex(lanes.slot(lane));
        return (stage.device().order() == Order.REVERSE ? lanes.grid().count().volume() - 1 - index : index)
                        << LANE_BITS
                | lane % groupSize();
    }

    /** Notes that an undefined value has been used as an address, so that accesses may collide by chance. */
    public void misaddressed() {
        log.misaddressed();
    }

    /** Returns a fault in which one lane has a part, such as "waits". */
    public Fault fault(Finding finding, String role, int lane) {
        return new Fault(finding, List.of(participant(role, lane)));
    }

    public Fault.Participant participant(String role, int lane) {
        return run.participant(role, lane);
    }

    /** Returns words such as "invocation (3,0,0) of workgroup (1,0,0)". */
    public String describe(int lane) {
        return run.describe(lane);
    }

    /** Returns words for some invocation that is a {@link Scope} away. */
    public String other(int distance) {
        if (!hasWorkgroups()) {
            return "another invocation";
        }
        return switch (distance) {
            case Scope.SUBGROUP -> "another lane of its subgroup";
            case Scope.WORKGROUP -> "another subgroup";
            default -> "another workgroup";
        };
    }

    public boolean hasWorkgroups() {
        return batch.invocations().lanesPerWorkgroup() != 0;
    }

    /** Returns how many lanes a workgroup takes; in a stage without workgroups, a subgroup. */
    public int groupSize() {
        return hasWorkgroups() ? batch.invocations().lanesPerWorkgroup() : batch.subgroupSize();
    }

    public BatchRun run() {
        return run;
    }

    public Program program() {
        return stage.program();
    }

    public CheckedStage stage() {
        return stage;
    }

    public Batch batch() {
        return batch;
    }

    FaultLog log() {
        return log;
    }
}
