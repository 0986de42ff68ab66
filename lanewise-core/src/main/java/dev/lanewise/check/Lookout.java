package dev.lanewise.check;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Program;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.function.Supplier;

/** What the checks keep for one batch object, over all its runs. One thread uses it at a time. */
final class Lookout {
    private final Watch watch;
    private final Batch batch;
    private final Ordering ordering;
    private final History shared;
    private final Ledger ledger = new Ledger();
    private final BarrierCheck barriers;
    private final WaitCheck waits = new WaitCheck(this);
    private final HelperCheck helpers;
    private final UndefinedCheck undefined;
    private final long[] lanes;
    private boolean hasTurn;

    Lookout(Watch watch, Batch batch) {
        this.watch = watch;
        this.batch = batch;
        this.ordering = new Ordering(watch.manifest().protocol(), batch, new Run(0, batch.invocations()));
        this.shared = new History(watch.pages());
        this.lanes = Masks.of(batch.lanes());
        this.barriers = new BarrierCheck(this);
        this.helpers = new HelperCheck(this);
        this.undefined = new UndefinedCheck(this, watch.manifest().unknowns());
    }

    void start(long number) {
        ordering.start(new Run(number, batch.invocations()));
        shared.settle();
        shared.forgetReleases();
        barriers.start();
        hasTurn = false;
    }

    void finish() {
        helpers.finish();
        undefined.finish();
    }

    Extension.Handler handler(Probe probe, Location at) {
        BoundsCheck bounds = new BoundsCheck(this);
        return switch (probe) {
            case Probe.Touch touch -> new MemoryTouches(this, touch.site());
            case Probe.TouchTexel touch -> new TexelTouches(this, touch, watch.images());
            case Probe.Misses misses -> undefined.misses(misses, watch.images());
            case Probe.Arrive arrive -> barriers.arrival(arrive.barrier(), at);
            case Probe.Depart _ -> barriers::depart;
            case Probe.Fork _ -> call -> barriers.fork(call, at);
            case Probe.Election election -> helpers.election(election);
            case Probe.Elected elected -> helpers.elected(elected, at);
            case Probe.Droppable write -> call -> helpers.dropped(write, at, call);
            case Probe.AwaitedAtomic atomic -> call -> helpers.awaitedAtomic(atomic, at, call);
            case Probe.Round _ -> helpers.round(at);
            case Probe.BadIndex index -> call -> bounds.index(index, at, call);
            case Probe.BadAccess access -> call -> bounds.access(access, at, call);
            case Probe.UndefinedUse use -> call -> undefined.use(use, at, call);
            case Probe.UndefinedTexel texel -> call -> undefined.texel(texel, at, call, watch.images());
            case Probe.Manifest _ -> throw new IllegalArgumentException("a manifest does not outlive preparation");
        };
    }

    /** Starts an access, and returns the lanes in which it counts: what helpers do to memory has no effect. */
    long[] begin(Site site, Call call) {
        Bits.andNot(call.active(), batch.helpers(), lanes);
        if (Semantics.releases(site.semantics())) {
            ordering.fence(lanes, site.reach(), Semantics.classes(site.semantics()));
        }
        return lanes;
    }

    /** Returns the lanes, other than helpers, that a {@link Probe.Guarded} reports. The caller may change the mask. */
    long[] flagged(Call call) {
        return Bits.andNot(Bits.and(call.active(), call.longs(0), lanes), batch.helpers(), lanes);
    }

    /** Returns when this run may touch buffers and images. */
    void awaitTurn() {
        if (!hasTurn) {
            watch.awaitTurn(ordering.run(), batch);
            ordering.run().keep(batch.live());
            hasTurn = true;
        }
    }

    /** Counts occurrences of a cause, and returns its first fault. */
    Fault report(Cause cause, long count, Supplier<Fault> fault) {
        return ledger.add(cause, ordering.run().number(), count, fault);
    }

    Fault fault(Finding finding, String role, int lane) {
        return new Fault(finding, List.of(participant(role, lane)));
    }

    Fault.Participant participant(String role, int lane) {
        return ordering.run().participant(role, lane);
    }

    String describe(int lane) {
        return ordering.run().describe(lane);
    }

    /** Returns words for some invocation this far away. */
    String other(int distance) {
        if (!hasWorkgroups()) {
            return "another invocation";
        }
        return switch (distance) {
            case Reach.SUBGROUP -> "another lane of its subgroup";
            case Reach.WORKGROUP -> "another subgroup";
            default -> "another workgroup";
        };
    }

    boolean hasWorkgroups() {
        return batch.invocations().lanesPerWorkgroup() != 0;
    }

    boolean isVertexStage() {
        return watch.stage() == SpvExecutionModelVertex;
    }

    History history(int storage) {
        return storage == Semantics.SHARED ? shared : watch.history();
    }

    Protocol protocol() {
        return watch.manifest().protocol();
    }

    Program program() {
        return watch.program();
    }

    Watch watch() {
        return watch;
    }

    Batch batch() {
        return batch;
    }

    Ordering ordering() {
        return ordering;
    }

    WaitCheck waits() {
        return waits;
    }

    Ledger ledger() {
        return ledger;
    }
}
