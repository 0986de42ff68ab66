package dev.lanewise.engine;

import dev.lanewise.engine.Activation.Outcome;
import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a batch. Normally all lanes share one activation. If some subgroups stay in a loop while the others wait for its
 * end, the loop may in turn be waiting for them; so the others get an activation of their own, and all take turns.
 */
final class Scheduler {
    /** Turns after which any loop may be waiting, not only one that was seen to poll. */
    private static final int LONG_LOOP = 2048;

    /** Turns without change after which a polling loop is taken to wait for another batch. */
    private static final int STALLED = 8;

    private static final int MOST_TASKS = 256;

    /** An activation, and how its last turns ended. */
    private static final class Task {
        final Activation activation;
        boolean atBarrier;
        int turns;
        int unchangedTurns;
        int activeLanes;

        Task(Activation activation) {
            this.activation = activation;
        }
    }

    private final Batch batch;
    private final List<Task> tasks = new ArrayList<>();

    Scheduler(Batch batch) {
        this.batch = batch;
    }

    boolean isSplit() {
        return tasks.size() > 1;
    }

    void start(Activation main) {
        tasks.clear();
        main.start();
        if (Masks.any(batch.live())) {
            tasks.add(new Task(main));
        }
    }

    /** Returns true when every lane has ended, and false when all that can run are polling without effect. */
    boolean resume() {
        while (!tasks.isEmpty()) {
            boolean ran = false;
            boolean stalled = true;
            for (int n = 0; n < tasks.size(); n++) {
                Task task = tasks.get(n);
                if (!task.atBarrier) {
                    ran = true;
                    Outcome outcome = turn(task.activation);
                    task.atBarrier = outcome == Outcome.AT_BARRIER;
                    stalled &= outcome == Outcome.PAUSED && paused(task);
                    if (outcome == Outcome.DONE) {
                        tasks.remove(n--);
                    }
                }
            }
            if (!ran) {
                tasks.forEach(task -> task.atBarrier = false);
            } else if (stalled || (!tasks.isEmpty() && batch.isSuperseded())) {
                return false;
            }
        }
        return true;
    }

    private Outcome turn(Activation activation) {
        if (!batch.isInterpreted()) {
            return activation.turn();
        }
        long start = System.nanoTime();
        Outcome outcome = activation.turn();
        Compilation wanted = batch.use().wanted();
        wanted.addInterpreted(System.nanoTime() - start, batch.context().watchdog());
        if (outcome == Outcome.PAUSED) {
            wanted.request();
        }
        return outcome;
    }

    /** Handles a turn that ended in a loop, and returns whether the loop has stalled. */
    private boolean paused(Task task) {
        Activation.Loop loop = task.activation.loop();
        batch.context().watchdog().check(loop.origin(), true);
        long[] active = task.activation.activeLanes();
        int count = Masks.count(active);
        task.unchangedTurns = count == task.activeLanes ? task.unchangedTurns + 1 : 0;
        task.activeLanes = count;
        boolean overdue = ++task.turns % LONG_LOOP == 0;
        if (((loop.polls() && task.unchangedTurns > 0) || overdue) && split(task.activation, active)) {
            return false;
        }
        return loop.polls() && (task.unchangedTurns >= STALLED || overdue);
    }

    /** Gives the subgroups that have no lane in the loop an activation of their own, if there are any. */
    private boolean split(Activation activation, long[] active) {
        int size = batch.subgroupSize();
        long[] looping = Masks.of(batch.lanes());
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, (lane | (size - 1)) + 1)) {
            Lanes.fill(Type.BOOL, looping, lane & -size, (lane & -size) + size, 1);
        }
        Activation rest = tasks.size() < MOST_TASKS ? activation.splitOff(looping) : null;
        if (rest != null) {
            tasks.add(new Task(rest));
        }
        return rest != null;
    }
}
