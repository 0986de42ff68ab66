package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.CheckedStage;
import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the race check keeps for one batch object. */
final class RaceState implements CheckedBatch.Listener {
    private final CheckedBatch checked;
    private final Synchronization synchronization;
    private final HappensBefore happensBefore;

    private final AccessHistory shared;
    private final AccessHistory device;
    private final BatchOrder order;
    private final long[] lanes;
    private final long[] arrived;
    private boolean hasTurn;

    RaceState(CheckedBatch checked) {
        CheckedStage stage = checked.stage();
        Batch batch = checked.batch();
        this.checked = checked;
        this.synchronization = stage.shader().fact(Synchronization.class);
        this.happensBefore = new HappensBefore(
                synchronization, batch.lanes(), batch.subgroupSize(), checked.groupSize(), checked.run());
        ShadowPages pages = stage.checker().state(ShadowPages.class, ShadowPages::new);
        this.shared = new AccessHistory(pages);
        this.device = stage.state(AccessHistory.class, () -> new AccessHistory(pages));
        this.order = stage.state(BatchOrder.class, BatchOrder::new);
        this.lanes = Masks.of(batch.lanes());
        this.arrived = Masks.of(batch.lanes());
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

    /** Starts an access, and returns the lanes in which it counts: what helpers do to memory has no effect. */
    long[] begin(AccessSite site, Call call) {
        LaneSets.andNot(call.active(), checked.batch().helpers(), lanes);
        if (MemorySemantics.releases(site.semantics())) {
            happensBefore.fence(lanes, site.reach(), MemorySemantics.classes(site.semantics()));
        }
        return lanes;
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

    Extension.Handler arrival(Operation.Barrier barrier) {
        int execution = Scope.of(barrier.executionScope());
        int classes = MemorySemantics.classes(barrier.semantics());
        boolean strict = synchronization.vulkanModel();
        boolean releases = !strict || MemorySemantics.releases(barrier.semantics());
        boolean acquires = strict
                && MemorySemantics.acquires(barrier.semantics())
                && (execution < Scope.WORKGROUP || classes != 1 << MemorySemantics.SHARED);
        return call -> {
            long[] active = call.active();
            happensBefore.fence(active, Scope.of(barrier.memoryScope()), releases ? classes : 0);
            if (execution == Scope.SUBGROUP) {
                happensBefore.subgroupBarrier(active);
            } else if (execution > Scope.SUBGROUP) {
                LaneSets.or(arrived, active);
            }
            if (acquires) {
                happensBefore.acquire(active);
            }
        };
    }

    /** The first lanes to get past a barrier complete it, since by then all that will come have come. */
    void depart(Call call) {
        if (!Masks.get(arrived, Masks.next(call.active(), 0))) {
            return;
        }
        happensBefore.workgroupBarrier(arrived);
        Arrays.fill(arrived, 0);
        long[] live = checked.batch().live();
        int size = checked.groupSize();
        for (int lane = Masks.next(live, 0); lane >= 0; lane = Masks.next(live, (lane / size + 1) * size)) {
            if (happensBefore.barrier(MemorySemantics.SHARED, lane / size) <= shared.lastTime()) {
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
