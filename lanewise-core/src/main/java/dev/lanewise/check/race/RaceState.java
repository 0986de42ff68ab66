package dev.lanewise.check.race;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskEXT;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelTaskNV;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.Checker;
import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.lower.Lowered;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the race check keeps for one batch object. */
final class RaceState implements CheckedBatch.Listener {
    /** The accesses to buffers and images, which all stages of a command share. */
    private record DeviceHistory(AccessHistory history) implements Checker.Listener {
        @Override
        public void commandEnded() {
            history.clear();
        }
    }

    private final CheckedBatch checked;
    private final Synchronization synchronization;
    private final HappensBefore happensBefore;
    private final AccessHistory shared;
    private final AccessHistory device;
    private final BatchOrder order;
    private final long[] lanes;
    private final long[] arrived;
    private boolean hasTurn;

    private RaceState(CheckedBatch checked) {
        CheckedStage stage = checked.stage();
        Batch batch = checked.batch();
        ShadowPages pages = stage.checker().state(ShadowPages.class, ShadowPages::new);
        this.checked = checked;
        this.synchronization = stage.shader().fact(Synchronization.class);
        this.happensBefore = new HappensBefore(
                synchronization,
                new LaneGroups(batch.lanes(), batch.subgroupSize(), checked.groupSize()),
                checked.run());
        this.shared = new AccessHistory(pages);
        // A workgroup that launches others has ended by the time they start, and which are its own is not followed.
        this.device = launchesWorkgroups(stage.shader().lowered())
                ? stage.state(AccessHistory.class, () -> new AccessHistory(pages))
                : stage.checker()
                        .state(DeviceHistory.class, () -> new DeviceHistory(new AccessHistory(pages)))
                        .history();
        this.order = stage.state(BatchOrder.class, BatchOrder::new);
        this.lanes = Masks.of(batch.lanes());
        this.arrived = Masks.of(batch.lanes());
    }

    static RaceState of(CheckedBatch checked) {
        return checked.state(RaceState.class, RaceState::new);
    }

    private static boolean launchesWorkgroups(Lowered shader) {
        return shader.stage() == SpvExecutionModelTaskEXT || shader.stage() == SpvExecutionModelTaskNV;
    }

    @Override
    public void started() {
        happensBefore.start(checked.run());
        shared.settle();
        shared.forgetReleases();
        hasTurn = false;
    }

    @Override
    public void finished() {
        if (!checked.stage().serial()) {
            order.end(checked.run().number());
        }
    }

    @Override
    public void retired() {
        shared.clear();
    }

    /** Returns the lanes in which an access counts: what helpers do to memory has no effect. Valid until the next call. */
    long[] effective(Call call) {
        return LaneSets.andNot(call.active(), checked.batch().helpers(), lanes);
    }

    /** Returns when this run may touch buffers and images. */
    void awaitTurn() {
        if (!hasTurn) {
            if (!checked.stage().serial()) {
                order.await(
                        checked.run().number(),
                        checked.batch().context().watchdog(),
                        checked.program().origin());
            }
            checked.run().keep(checked.batch().live());
            hasTurn = true;
        }
    }

    void arrive(Operation.Barrier barrier, long[] active) {
        int execution = Scope.of(barrier.executionScope());
        happensBefore.release(active, Scope.of(barrier.memoryScope()), barrier.semantics());
        if (execution >= Scope.WORKGROUP) {
            LaneSets.or(arrived, active);
            return;
        }
        if (execution == Scope.SUBGROUP) {
            happensBefore.meet(active, checked.batch().live(), execution);
        }
        happensBefore.acquire(active, Scope.of(barrier.memoryScope()), barrier.semantics());
    }

    /** The first lanes to get past a barrier complete it, since by then all that will come have come. */
    void depart(Operation.Barrier barrier, long[] active) {
        if (!Masks.get(arrived, Masks.next(active, 0))) {
            return;
        }
        long[] live = checked.batch().live();
        happensBefore.meet(arrived, live, Scope.WORKGROUP);
        happensBefore.acquire(arrived, Scope.of(barrier.memoryScope()), barrier.semantics());
        happensBefore.left(arrived, live);
        Arrays.fill(arrived, 0);
        int size = checked.groupSize();
        for (int lane = Masks.next(live, 0); lane >= 0; lane = Masks.next(live, (lane / size + 1) * size)) {
            if (!synchronization.sharedIsCoherent()
                    || happensBefore.barrier(MemorySemantics.SHARED, lane) <= shared.lastTime()) {
                return;
            }
        }
        shared.settle();
    }

    /** Returns what handles a site's polling, if it polls. */
    @Nullable
    Poll poll(AccessSite site) {
        Origin loop = site.loop();
        return loop == null ? null : new Poll(checked, site.origin(), loop);
    }

    AccessHistory history(int storage) {
        return storage == MemorySemantics.SHARED ? shared : device;
    }

    CheckedBatch checked() {
        return checked;
    }

    Synchronization synchronization() {
        return synchronization;
    }

    HappensBefore happensBefore() {
        return happensBefore;
    }
}
