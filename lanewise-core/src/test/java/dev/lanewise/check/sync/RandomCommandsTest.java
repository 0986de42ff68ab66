package dev.lanewise.check.sync;

import static dev.lanewise.check.sync.AccessType.*;
import static dev.lanewise.check.sync.Stage.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds the tracker to a search for chains, byte by byte and pair by pair, as the specification words them. */
class RandomCommandsTest {
    private static final int BYTES = 6;

    /** No two of these are in a logical order. */
    private static final List<Stage> STAGES = List.of(COMPUTE_SHADER, COPY, FRAGMENT_SHADER);

    private sealed interface Step {}

    private record Touch(Stage stage, boolean writes, int start, int end) implements Step {
        AccessType type() {
            return stage == COPY
                    ? (writes ? TRANSFER_WRITE : TRANSFER_READ)
                    : (writes ? SHADER_STORAGE_WRITE : SHADER_STORAGE_READ);
        }

        boolean has(int at) {
            return start <= at && at < end;
        }
    }

    /** Makes writes available or not, and visible to both reads and writes or to neither. */
    private record Sync(long from, boolean available, long to, boolean visible, int start, int end) implements Step {
        boolean has(int at) {
            return start <= at && at < end;
        }
    }

    /** Returns whether a chain leads from some stages after step {@code from} to the last step. */
    private static boolean chain(List<Step> steps, int from, long stages, Touch first, boolean available, int at) {
        Touch last = (Touch) steps.getLast();
        for (int n = from + 1; n < steps.size(); n++) {
            if (steps.get(n) instanceof Sync sync && (sync.from() & stages) != 0) {
                boolean now = available || (steps.get(from) == first && sync.available() && sync.has(at));
                boolean ends =
                        last.stage().in(sync.to()) && (!first.writes() || (now && sync.visible() && sync.has(at)));
                if (ends || chain(steps, n, sync.to(), first, now, at)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether the last step conflicts with a write, or with a read. */
    private static boolean conflicts(List<Step> steps, boolean withWrite) {
        Touch last = (Touch) steps.getLast();
        for (int at = last.start(); at < last.end(); at++) {
            for (int n = steps.size() - 2; n >= 0; n--) {
                if (steps.get(n) instanceof Touch first && first.has(at)) {
                    if (first.writes() == withWrite
                            && (first.writes() || last.writes())
                            && !chain(steps, n, first.stage().bit(), first, false, at)) {
                        return true;
                    }
                    if (first.writes()) {
                        break;
                    }
                }
            }
        }
        return false;
    }

    private static long stages(Random random) {
        return STAGES.stream()
                .filter(_ -> random.nextInt(3) > 0)
                .mapToLong(Stage::bit)
                .sum();
    }

    @Test
    void findsWhatASearchFinds() {
        Random random = new Random(7);
        int[] verdicts = new int[2];
        for (int round = 0; round < 1500; round++) {
            Commands c = new Commands();
            List<Step> steps = new ArrayList<>();
            while (steps.size() < 16) {
                int start = random.nextInt(BYTES);
                int end = start + 1 + random.nextInt(BYTES - start);
                MemoryRegion region = Commands.part(Commands.A, start, end - start);
                if (random.nextInt(5) < 3) {
                    boolean all = random.nextBoolean();
                    Sync sync = new Sync(
                            stages(random),
                            random.nextInt(4) > 0,
                            stages(random),
                            random.nextInt(4) > 0,
                            all ? 0 : start,
                            all ? BYTES : end);
                    steps.add(sync);
                    Barrier barrier = new Barrier(
                            sync.from(),
                            sync.available() ? MEMORY_WRITE.bit() : 0,
                            sync.to(),
                            sync.visible() ? AccessType.mask(MEMORY_READ, MEMORY_WRITE) : 0);
                    c.sync(all ? barrier : barrier.on(region));
                    continue;
                }
                Touch touch = new Touch(STAGES.get(random.nextInt(3)), random.nextBoolean(), start, end);
                steps.add(touch);
                c.findings.clear();
                c.access(touch.stage(), touch.type(), region);
                boolean expected = conflicts(steps, true) || conflicts(steps, false);
                // After a write that was read, availability alone is accepted.
                boolean lenient = touch.writes()
                        && !conflicts(steps, false)
                        && c.findings.isEmpty()
                        && steps.stream().anyMatch(step -> step instanceof Touch other && !other.writes());
                assertEquals(expected && !lenient, !c.findings.isEmpty(), steps::toString);
                verdicts[expected ? 1 : 0]++;
            }
        }
        assertTrue(verdicts[0] > 2000 && verdicts[1] > 2000, verdicts[0] + " sound, " + verdicts[1] + " faulty");
    }
}
