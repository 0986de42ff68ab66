package dev.lanewise.engine;

import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a batch's steps. Normally all lanes share one frame. If some subgroups stay in a loop while the others wait for
 * its end, the loop may in turn be waiting for them; so the others get a frame of their own, and frames take turns.
 */
final class Scheduler {
    /** Loop iterations in one turn. */
    private static final int FUEL = 128;

    /** Turns after which any loop may be waiting, not only one that was seen to poll. */
    private static final int LONG_LOOP = 2048;

    /** Turns without change after which a polling loop is taken to wait for another batch. */
    private static final int STALLED = 8;

    private static final int MOST_FRAMES = 256;
    private static final long PROFILE_NANOS = 4_000_000;

    /** A frame, and how its last turns ended. */
    private static final class Strand {
        final Frame frame;
        boolean atBarrier;
        int turns;
        int unchangedTurns;
        int activeLanes;

        Strand(Frame frame) {
            this.frame = frame;
        }
    }

    private final Plan plan;
    private final Frame main;
    private final Watchdog watchdog;
    private final List<Strand> strands = new ArrayList<>();
    private boolean prologueDone;
    private long profiledAt;
    private boolean profiled;

    Scheduler(Plan plan, Frame main, Watchdog watchdog) {
        this.plan = plan;
        this.main = main;
        this.watchdog = watchdog;
    }

    boolean isSplit() {
        return strands.size() > 1;
    }

    void start() {
        watchdog.check(plan.program.origin(), false);
        if (!prologueDone) {
            prologueDone = true;
            profiledAt = System.nanoTime();
            activate(main.batch.populated(), 0);
            turn(main);
            plan.profile.begin(main);
        }
        activate(main.batch.live(), plan.entry);
        strands.clear();
        if (Masks.any(main.active)) {
            strands.add(new Strand(main));
        }
    }

    private void activate(long[] lanes, int pc) {
        System.arraycopy(lanes, 0, main.active, 0, lanes.length);
        main.activeChanged();
        main.pc = pc;
    }

    /** Returns true when every lane has ended, and false when all that can run are polling without effect. */
    boolean resume() {
        while (!strands.isEmpty()) {
            boolean ran = false;
            boolean stalled = true;
            for (int n = 0; n < strands.size(); n++) {
                Strand strand = strands.get(n);
                if (!strand.atBarrier) {
                    ran = true;
                    int outcome = turn(strand.frame);
                    strand.atBarrier = outcome == Step.AT_BARRIER;
                    stalled &= outcome == Step.PAUSED && paused(strand);
                    if (outcome == Step.DONE) {
                        strands.remove(n--);
                    }
                }
            }
            profile();
            if (!ran) {
                strands.forEach(strand -> strand.atBarrier = false);
            } else if (stalled) {
                return false;
            }
        }
        return true;
    }

    private int turn(Frame frame) {
        Step[] steps = plan.steps;
        frame.fuel = frame.fuel > 0 && isSplit() ? frame.fuel : FUEL;
        int pc = frame.pc;
        while (pc >= 0) {
            pc = steps[pc].run(frame, pc);
        }
        return pc;
    }

    /** Handles a turn that ended in a loop, and returns whether the loop has stalled. */
    private boolean paused(Strand strand) {
        Frame frame = strand.frame;
        Control.Repeat loop = (Control.Repeat) plan.steps[frame.pc];
        watchdog.check(loop.origin(), true);
        frame.pc = loop.head();
        int active = Masks.count(frame.active);
        strand.unchangedTurns = active == strand.activeLanes ? strand.unchangedTurns + 1 : 0;
        strand.activeLanes = active;
        boolean overdue = ++strand.turns % LONG_LOOP == 0;
        if (((loop.polls() && strand.unchangedTurns > 0) || overdue) && split(frame, loop)) {
            return false;
        }
        return loop.polls() && (strand.unchangedTurns >= STALLED || overdue);
    }

    /** Gives the subgroups that have no lane in the loop a frame of their own, if there are any. */
    private boolean split(Frame frame, Control.Repeat loop) {
        int size = frame.batch.subgroupSize();
        long[] looping = Masks.of(frame.batch.lanes());
        for (int lane = Masks.next(frame.active, 0);
                lane >= 0;
                lane = Masks.next(frame.active, (lane | (size - 1)) + 1)) {
            Lanes.fill(Type.BOOL, looping, lane & -size, (lane & -size) + size, 1);
        }
        long others = 0;
        for (long[] waiting : frame.waiting) {
            for (int word = 0; word < looping.length; word++) {
                others |= waiting[word] & ~looping[word];
            }
        }
        if (others == 0 || strands.size() >= MOST_FRAMES) {
            return false;
        }
        Frame rest = frame.splitOff(looping, plan);
        rest.pc = loop.idle().pc;
        strands.add(new Strand(rest));
        return true;
    }

    private void profile() {
        long now = System.nanoTime();
        if (!profiled || now - profiledAt > PROFILE_NANOS) {
            plan.profile.add(main.batch.runs, now - profiledAt, main);
            profiledAt = now;
            profiled = true;
        }
    }
}
