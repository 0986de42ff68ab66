package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import org.jspecify.annotations.Nullable;

/** Checks the accesses of one site, in one batch, against the earlier ones to the same cells, and records them. */
final class RaceDetector {
    /** What the probe in progress can tell about its lanes. Asked only for a report. */
    interface Subject {
        /** Returns the variable's name, or something else that tells it apart. */
        String variable(int lane);

        /** Returns the element that a lane accesses, ready for a message. */
        String element(int lane);

        Fault.@Nullable Binding binding(int lane);

        /** Returns whether a lane stores what memory holds or, unless {@code other} is -1, what that lane stores. */
        default boolean storesSame(int lane, int other) {
            return false;
        }

        /** Returns whether two lanes of the call go to the same place. */
        default boolean samePlace(int lane, int other) {
            return false;
        }
    }

    private final RaceState state;
    private final HappensBefore happensBefore;
    private final LocationOrder locationOrder;
    private final AccessHistory history;
    private final ShadowMemory shadow;
    private final AccessSite site;
    private final @Nullable Poll poll;
    private final int storage;
    private final Subject subject;
    private final RaceReports reports;
    private @Nullable BatchRun eventRun;
    private int eventTime;
    private int eventGeneration;
    private int event;
    private int floor;
    private int ownFloor;
    private int laneMask;
    private long[] active = {};

    RaceDetector(RaceState state, AccessSite site, @Nullable Poll poll, int storage, Subject subject) {
        this.state = state;
        this.happensBefore = state.happensBefore();
        this.locationOrder = new LocationOrder(happensBefore, state.synchronization());
        this.history = state.history(storage);
        this.shadow = history.shadow();
        this.site = site;
        this.poll = poll;
        this.storage = storage;
        this.subject = subject;
        this.reports = new RaceReports(state.checked(), state.synchronization().vulkanModel(), site, storage, subject);
    }

    /** Starts a call, whose lanes then come in ascending order, as they act. */
    void begin(long[] lanes) {
        begin(lanes, true);
    }

    /** The same; {@code first} is false for a second detector in one call. */
    void begin(long[] lanes, boolean first) {
        if (storage != MemorySemantics.SHARED) {
            state.awaitTurn();
        }
        BatchRun run = happensBefore.run();
        history.enter(run, state.checked().batch().lanes(), first);
        if (run != eventRun || happensBefore.time() != eventTime || history.generation() != eventGeneration) {
            eventRun = run;
            eventTime = happensBefore.time();
            eventGeneration = history.generation();
            event = history.add(new AccessHistory.Event(site, storage, run, eventTime));
        }
        floor = history.floor();
        ownFloor = history.ownFloor();
        laneMask = history.laneMask();
        active = lanes;
        if (MemorySemantics.releases(site.semantics())) {
            happensBefore.beforeAtomicRelease(lanes, site.scope(), site.semantics());
        }
    }

    /** Returns whether {@link #plain} will do for this site. */
    boolean isPlain() {
        return site.width() <= 4 && !site.atomic() && !site.signals() && poll == null;
    }

    /** The common case of {@link #access}, for all lanes of a call: indices into a view that starts at an address. */
    void plain(long start, View view, int[] indices, long[] lanes) {
        int shift = Integer.numberOfTrailingZeros(site.width());
        int limit = view.bytes() >> shift;
        int[] offsets = view.laneOffsets();
        boolean writes = site.writes();
        long number = -1;
        boolean simple = false;
        int[] own = {};
        int[] opposite = own;
        int[] farthest = own;
        for (int word = 0; word < lanes.length; word++) {
            for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                int index = indices[lane];
                if (index < 0 || index >= limit) {
                    continue;
                }
                long address = start + 4L * offsets[lane] + ((long) index << shift);
                if (address >>> ShadowMemory.PAGE_SHIFT != number) {
                    number = address >>> ShadowMemory.PAGE_SHIFT;
                    ShadowMemory.Page page = shadow.page(address, shift);
                    simple = page.shift() == shift && !page.has(ShadowMemory.ATOMIC);
                    own = page.forWriting(writes ? ShadowMemory.WRITE : ShadowMemory.READ);
                    opposite = page.forReading(writes ? ShadowMemory.READ : ShadowMemory.WRITE);
                    farthest = page.forReading(ShadowMemory.READ + 1);
                }
                int cell = ((int) address & (ShadowMemory.PAGE_BYTES - 1)) >> shift;
                if (simple
                        && isQuiet(own[cell], lane)
                        && isQuiet(opposite[cell], lane)
                        && (!writes || isQuiet(farthest[cell], lane))) {
                    own[cell] = event + lane;
                } else {
                    access(address, site.width(), lane);
                }
            }
        }
    }

    /** Returns whether a stamp is too old to matter, or the lane's own. */
    private boolean isQuiet(int stamp, int lane) {
        return stamp < floor || (stamp >= ownFloor && (stamp & laneMask) == lane);
    }

    /** Follows one lane's access to the bytes from an address on. */
    void access(long address, int width, int lane) {
        int shift = Long.numberOfTrailingZeros(address | width | 4);
        boolean reported = false;
        for (long at = address; at < address + width; ) {
            ShadowMemory.Page page = shadow.page(at, shift);
            reported |= cell(page, page.cell(at), lane, reported);
            at += 1L << page.shift();
        }
        if (site.signals()) {
            happensBefore.signal(lane, site, storage, history.releases(address));
        }
    }

    /** Returns whether the access has been reported. */
    private boolean cell(ShadowMemory.Page page, int cell, int lane, boolean done) {
        boolean reported = done;
        for (int plane = 0; plane < ShadowMemory.PLANES && !reported; plane++) {
            boolean reads = plane == ShadowMemory.READ || plane == ShadowMemory.READ + 1;
            int stamp = site.writes() || !reads ? page.forReading(plane)[cell] : 0;
            reported = !isQuiet(stamp, lane) && judge(page, cell, stamp, lane);
        }
        if (!site.writes()) {
            remember(page, ShadowMemory.READ, cell, lane);
        } else if (!site.atomic()) {
            page.forWriting(ShadowMemory.WRITE)[cell] = event + lane;
            forget(page, cell, ShadowMemory.READ);
        } else {
            // Whoever uses an atomic's result has seen the earlier ones take effect.
            if (site.returns()) {
                forget(page, cell, ShadowMemory.ATOMIC);
            }
            remember(page, ShadowMemory.ATOMIC, cell, lane);
        }
        return reported;
    }

    private static void forget(ShadowMemory.Page page, int cell, int from) {
        for (int plane = from; plane < ShadowMemory.PLANES; plane++) {
            if (page.has(plane)) {
                page.forWriting(plane)[cell] = 0;
            }
        }
    }

    /** Keeps the lane's access, and of the two before it the one that a later access is least likely to follow as well. */
    private void remember(ShadowMemory.Page page, int plane, int cell, int lane) {
        int[] stamps = page.forWriting(plane);
        int latest = stamps[cell];
        stamps[cell] = event + lane;
        if (!isQuiet(latest, lane)) {
            int spread = spread(latest, lane);
            if (spread > 0 && spread >= spread(page.forReading(plane + 1)[cell], lane)) {
                page.forWriting(plane + 1)[cell] = latest;
            }
        }
    }

    private int spread(int stamp, int lane) {
        if (stamp < floor) {
            return 0;
        }
        AccessHistory.Event earlier = history.event(stamp);
        int distance = happensBefore.distance(earlier.run(), stamp & laneMask, lane);
        return distance < Scope.DEVICE && earlier.time() < happensBefore.barrier(storage, lane) ? 0 : distance;
    }

    private boolean judge(ShadowMemory.Page page, int cell, int stamp, int lane) {
        AccessHistory.Event then = history.event(stamp);
        int other = stamp & laneMask;
        int distance = happensBefore.distance(then.run(), other, lane);
        boolean conflicts = site.conflicts(then.site(), distance);
        if (!conflicts && poll == null) {
            return false;
        }
        LocationOrder.Earlier earlier = history.access(stamp);
        AccessSite first = earlier.site();
        if (poll != null && first.writes() && !locationOrder.executed(earlier, lane)) {
            poll.reportWait(
                    lane,
                    () -> subject.element(lane),
                    distance,
                    () -> earlier.run().participant("is waited for", other),
                    first.origin(),
                    first.form().participle);
        }
        LocationOrder.Verdict verdict =
                conflicts ? locationOrder.judge(earlier, site, lane) : LocationOrder.Verdict.ORDERED;
        if (verdict == LocationOrder.Verdict.ORDERED
                || (first.atomic() && !site.atomic() && wasObserved(page, cell, lane))) {
            return false;
        }
        boolean together =
                stamp - other == event && other < lane && Masks.get(active, other) && subject.samePlace(lane, other);
        boolean same = site.form() == AccessSite.Form.WRITE
                && first.form() == AccessSite.Form.WRITE
                && subject.storesSame(lane, together ? other : -1);
        reports.report(earlier, lane, distance, verdict, same);
        return true;
    }

    /** Returns whether a lane follows an atomic read of a cell, which has seen the atomic writes take effect. */
    private boolean wasObserved(ShadowMemory.Page page, int cell, int lane) {
        for (int plane = ShadowMemory.READ; plane <= ShadowMemory.READ + 1; plane++) {
            int stamp = page.forReading(plane)[cell];
            if (stamp >= floor
                    && history.event(stamp).site().atomic()
                    && locationOrder.executed(history.access(stamp), lane)) {
                return true;
            }
        }
        return false;
    }
}
