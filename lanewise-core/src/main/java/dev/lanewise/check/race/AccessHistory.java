package dev.lanewise.check.race;

import dev.lanewise.check.BatchRun;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    /** So it does when its shadow memory has grown to this many bytes. */
    private static final long MOST_BYTES =
            Math.min(1L << 30, Runtime.getRuntime().maxMemory() / 4);

    /** The accesses of one site, in a {@linkplain MemorySemantics class} of storage, at one time of one run. */
    record Event(AccessSite site, int storage, BatchRun run, int time) {}

    private final ShadowMemory shadow;
    private final Map<Long, Releases> releases = new HashMap<>();
    private final List<Event> events = new ArrayList<>();
    private int laneBits = LEAST_LANE_BITS;
    private int first = 1;
    private int next = 1;
    private int ownFirst = 1;
    private int generation;
    private @Nullable BatchRun owner;

    AccessHistory(ShadowPages pages) {
        this.shadow = new ShadowMemory(pages);
    }

    ShadowMemory shadow() {
        return shadow;
    }

    /** Returns what the atomics at an address have released. */
    Releases releases(long address) {
        return releases.computeIfAbsent(address, _ -> new Releases());
    }

    /** Forgets everything, and gives the shadow memory back. */
    void clear() {
        restart();
        releases.clear();

        owner = null;
    }

    private void restart() {
        shadow.clear();
        next = 1;
        settle();
        ownFirst = 1;
    }

    /** Says whose accesses follow, from a batch this wide. The history must not restart while another site is in a call. */
    void enter(BatchRun run, int lanes, boolean mayRestart) {
        if (lanes > 1 << laneBits
                || (mayRestart && (next >= (1 << (STAMP_BITS - laneBits)) - 2 || shadow.bytes() > MOST_BYTES))) {
            laneBits = Math.max(laneBits, 32 - Integer.numberOfLeadingZeros(lanes - 1));
            restart();
        }
        if (run != owner) {
            owner = run;
            ownFirst = next;
        }
    }

    /** Returns the stamp of lane 0 in a new event. */
    int add(Event event) {
        events.add(event);
        return next++ << laneBits;
    }

    /** Notes that all accesses so far happen before all that follow. */
    void settle() {
        first = next;
        events.clear();
        generation++;
    }

    /** Returns a number that changes whenever the events so far are dropped. */
    int generation() {
        return generation;
    }

    void forgetReleases() {
        releases.clear();
    }

    /** Returns the time of the last event that still matters, or 0. */
    int lastTime() {
        return events.isEmpty() ? 0 : events.getLast().time();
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

    Event event(int stamp) {
        return events.get((stamp >> laneBits) - first);
    }

    LocationOrder.Earlier access(int stamp) {
        Event event = event(stamp);
        return new LocationOrder.Earlier(event.site(), event.storage(), event.run(), lane(stamp), event.time());
    }
}
