package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import dev.lanewise.memory.Storage;
import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The accesses to some memories: a batch's shared ones, or all that a command binds. An <i>event</i> is a site at one time
 * of one run, and a <i>stamp</i> is an event's number with a lane in its low bits. Stamps only grow, so most earlier
 * accesses are dismissed by one comparison, and nothing has to be cleared at a barrier or between batches.
 */
final class AccessHistory {
    /** When stamps run out the history starts afresh, which can hide a race but not make one up. */
    private static final int STAMP_BITS = 31;

    private static final int LEAST_LANE_BITS = 10;

    private final ShadowPages pages;
    private final IdentityHashMap<Storage, ShadowMemory> memories = new IdentityHashMap<>();
    private AccessSite[] sites = new AccessSite[16];
    private BatchRun[] runs = new BatchRun[16];
    private int[] times = new int[16];
    private int laneBits = LEAST_LANE_BITS;
    private int first = 1;
    private int next = 1;
    private int ownFirst = 1;
    private int generation;
    private @Nullable BatchRun owner;

    AccessHistory(ShadowPages pages) {
        this.pages = pages;
    }

    /** Returns the records of a memory, which is known by the array behind it. */
    ShadowMemory records(Storage storage) {
        ShadowMemory records = memories.get(storage);
        if (records == null) {
            records = new ShadowMemory(pages, (storage.size() + 3) & ~3);
            memories.put(storage, records);
        }
        return records;
    }

    /** Says whose accesses follow, from a batch this wide. */
    void enter(BatchRun run, int lanes) {
        if (lanes > 1 << laneBits || next >= 1 << (STAMP_BITS - laneBits)) {
            laneBits = Math.max(laneBits, 32 - Integer.numberOfLeadingZeros(lanes - 1));
            memories.values().forEach(ShadowMemory::forgetAccesses);
            next = 1;
            settle();
            ownFirst = 1;
        }
        if (run != owner) {
            owner = run;
            ownFirst = next;
        }
    }

    /** Returns the stamp of lane 0 in a new event. */
    int add(AccessSite site, BatchRun run, int time) {
        int at = next - first;
        if (at == sites.length) {
            sites = Arrays.copyOf(sites, 2 * at);
            runs = Arrays.copyOf(runs, 2 * at);
            times = Arrays.copyOf(times, 2 * at);
        }
        sites[at] = site;
        runs[at] = run;
        times[at] = time;
        return next++ << laneBits;
    }

    /** Notes that all accesses so far happen before all that follow. */
    void settle() {
        first = next;
        generation++;
    }

    /** Returns a number that changes whenever the events so far are dropped. */
    int generation() {
        return generation;
    }

    void forgetReleases() {
        memories.values().forEach(ShadowMemory::forgetReleases);
    }

    /** Returns the time of the last event that still matters, or 0. */
    int lastTime() {
        return next == first ? 0 : times[next - first - 1];
    }

    /** Returns the lowest stamp that still matters. */
    int floor() {
        return first << laneBits;
    }

    /** Returns a stamp from which on all belong to the run that has entered. */
    int ownFloor() {
        return ownFirst << laneBits;
    }

    int laneMask() {
        return (1 << laneBits) - 1;
    }

    int lane(int stamp) {
        return stamp & laneMask();
    }

    AccessSite site(int stamp) {
        return sites[(stamp >> laneBits) - first];
    }

    BatchRun run(int stamp) {
        return runs[(stamp >> laneBits) - first];
    }

    int time(int stamp) {
        return times[(stamp >> laneBits) - first];
    }
}
