package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Location;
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
        boolean storesSame(int lane, int other);

        /** Returns whether two lanes of the call go to the same place. */
        boolean samePlace(int lane, int other);
    }

    private final RaceState state;
    private final @Nullable Poll poll;
    private final HappensBefore happensBefore;
    private final AccessHistory history;
    private final AccessSite site;
    private final Location location;
    private final int storage;
    private final Subject subject;
    private final RaceReports races;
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
        this.poll = poll;
        this.happensBefore = state.happensBefore();
        this.history = state.history(storage);
        this.site = site;
        this.location = site.location();
        this.storage = storage;
        this.subject = subject;
        this.races = new RaceReports(state.checked(), state.synchronization(), history, site, storage, subject);
    }

    /** Starts a call, whose lanes then come in ascending order, as they act. */
    void begin(long[] lanes) {
        if (storage != MemorySemantics.SHARED) {
            state.awaitTurn();
        }
        BatchRun run = happensBefore.run();
        history.enter(run, state.checked().batch().lanes());
        if (run != eventRun || happensBefore.time() != eventTime || history.generation() != eventGeneration) {
            eventRun = run;
            eventTime = happensBefore.time();
            eventGeneration = history.generation();
            event = history.add(site, run, eventTime);
        }
        floor = history.floor();
        ownFloor = history.ownFloor();
        laneMask = history.laneMask();
        active = lanes;
    }

    /** Returns the records of a memory, fit for accesses this wide. */
    ShadowMemory records(Storage storage, int width) {
        ShadowMemory records = history.records(storage);
        records.fit(width, location);
        return records;
    }

    /** Returns whether {@link #words} will do for these records. */
    boolean isSimple(ShadowMemory records) {
        return site.width() == 4
                && records.shift() == 2
                && !site.atomic()
                && !site.signals()
                && site.loop() == null
                && !records.uses(ShadowMemory.ATOMIC);
    }

    /** The common case of {@link #access}, for all lanes of a call: plain words at these indices of a view. */
    void words(ShadowMemory records, View view, int[] indices, long[] lanes) {
        int limit = view.bytes() >> 2;
        int base = view.base();
        int[] offsets = view.laneOffsets();
        for (int word = 0; word < lanes.length; word++) {
            for (long rest = lanes[word]; rest != 0; rest &= rest - 1) {
                int lane = (word << 6) + Long.numberOfTrailingZeros(rest);
                int index = indices[lane];
                if (index >= 0 && index < limit) {
                    word(records, base + offsets[lane] + index, lane);
                }
            }
        }
    }

    private void word(ShadowMemory records, int cell, int lane) {
        if (!isQuiet(records.get(ShadowMemory.WRITE, cell), lane)) {
            cell(records, cell, lane, false);
        } else if (!site.writes()) {
            remember(records, ShadowMemory.READ, cell, lane);
        } else if (records.uses(ShadowMemory.READ)
                && !(isQuiet(records.get(ShadowMemory.READ, cell), lane)
                        && isQuiet(records.get(ShadowMemory.READ + 1, cell), lane))) {
            cell(records, cell, lane, false);
        } else {
            records.set(ShadowMemory.WRITE, cell, event + lane, location);
        }
    }

    private boolean isQuiet(int stamp, int lane) {
        return stamp < floor || (stamp >= ownFloor && (stamp & laneMask) == lane);
    }

    /** Follows one lane's access to the bytes from an offset on. */
    void access(ShadowMemory records, int offset, int width, int lane) {
        boolean reported = false;
        for (int cell = offset >> records.shift(); cell <= (offset + width - 1) >> records.shift(); cell++) {
            reported |= cell(records, cell, lane, reported);
        }
        if (site.signals()) {
            VectorClock released = site.op() == AtomicOp.STORE ? VectorClock.NONE : records.released(offset);
            int reach =
                    storage == MemorySemantics.SHARED ? Scope.WORKGROUP : site.atomic() ? site.reach() : Scope.DEVICE;
            if (site.returns()) {
                happensBefore.read(lane, released, site.semantics(), reach);
            }
            if (site.writes() || MemorySemantics.releases(site.semantics())) {

                records.release(offset, happensBefore.release(lane, released, reach));
            }
        }
    }

    /** Returns whether the access has been reported. */
    private boolean cell(ShadowMemory records, int cell, int lane, boolean done) {
        boolean reported = done;
        for (int plane = 0; plane < ShadowMemory.PLANES && !reported; plane++) {
            boolean reads = plane == ShadowMemory.READ || plane == ShadowMemory.READ + 1;
            int stamp = records.uses(plane) && (site.writes() || !reads) ? records.get(plane, cell) : 0;
            reported = !isQuiet(stamp, lane) && judge(records, cell, stamp, lane);
        }
        if (!site.writes()) {
            remember(records, ShadowMemory.READ, cell, lane);
        } else if (!site.atomic()) {
            records.set(ShadowMemory.WRITE, cell, event + lane, location);
            forget(records, cell, ShadowMemory.READ);
        } else {
            // Whoever uses an atomic's result has seen the earlier ones take effect.
            if (site.returns()) {
                forget(records, cell, ShadowMemory.ATOMIC);
            }
            remember(records, ShadowMemory.ATOMIC, cell, lane);
        }
        return reported;
    }

    private void forget(ShadowMemory records, int cell, int from) {
        for (int plane = from; plane < ShadowMemory.PLANES; plane++) {
            if (records.get(plane, cell) != 0) {
                records.set(plane, cell, 0, location);
            }
        }
    }

    /** Keeps the lane's access, and of the two before it the one that a later access is least likely to follow as well. */
    private void remember(ShadowMemory records, int plane, int cell, int lane) {
        int[] page = records.page(plane, cell, location);
        int latest = page[cell & (ShadowPages.CELLS - 1)];
        page[cell & (ShadowPages.CELLS - 1)] = event + lane;
        if (!isQuiet(latest, lane)) {
            int spread = spread(latest, lane);
            if (spread > 0 && spread >= spread(records.get(plane + 1, cell), lane)) {
                records.set(plane + 1, cell, latest, location);
            }
        }
    }

    private int spread(int stamp, int lane) {
        if (stamp < floor) {
            return 0;
        }
        int distance = happensBefore.distance(history.run(stamp), stamp & laneMask, lane);
        boolean met = distance < Scope.DEVICE
                && history.time(stamp) < happensBefore.barrier(storage, happensBefore.groupOf(lane));
        return met ? 0 : distance;
    }

    private boolean judge(ShadowMemory records, int cell, int stamp, int lane) {
        AccessSite earlier = history.site(stamp);
        int other = stamp & laneMask;
        int distance = happensBefore.distance(history.run(stamp), other, lane);
        if (poll != null && earlier.writes() && !precedes(stamp, true, lane)) {
            poll.reportWait(
                    lane,
                    () -> subject.element(lane),
                    distance,
                    () -> history.run(stamp).participant("is waited for", other),
                    earlier.origin(),
                    earlier.participle());
        }
        if (!site.conflicts(earlier, distance)) {
            return false;
        }
        if (precedes(stamp, earlier.returns(), lane)) {
            return races.checkCoherence(stamp, lane, distance);
        }
        if (earlier.atomic() && !site.atomic() && wasObserved(records, cell, lane)) {
            return false;
        }
        boolean together =
                stamp - other == event && other < lane && Masks.get(active, other) && subject.samePlace(lane, other);
        boolean same = site.writes()
                && earlier.writes()
                && !site.atomic()
                && !earlier.atomic()
                && subject.storesSame(lane, together ? other : -1);
        races.report(stamp, lane, distance, same, precedes(stamp, true, lane));
        return true;
    }

    /** An access that is {@code done}, having returned a value, needs no fence: the order of execution is enough. */
    private boolean precedes(int stamp, boolean done, int lane) {
        BatchRun run = history.run(stamp);
        int time = history.time(stamp);
        return happensBefore.precedes(run, stamp & laneMask, time, storage, lane)
                || (done && happensBefore.precedes(run, stamp & laneMask, time, MemorySemantics.EXECUTION, lane));
    }

    /** Returns whether a lane follows an atomic read of a cell, which has seen the atomic writes take effect. */
    private boolean wasObserved(ShadowMemory records, int cell, int lane) {
        for (int plane = ShadowMemory.READ; plane <= ShadowMemory.READ + 1; plane++) {
            int stamp = records.get(plane, cell);
            if (stamp >= floor && history.site(stamp).atomic() && precedes(stamp, true, lane)) {
                return true;
            }
        }
        return false;
    }
}
