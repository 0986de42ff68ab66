package dev.lanewise.check.race;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class VectorClockTest {
    @Test
    void agreesWithAMapOfTheLatestTimes() {
        Random random = new Random(1);
        List<VectorClock> clocks = new ArrayList<>(List.of(VectorClock.NONE));
        List<TreeMap<Long, Integer>> models = new ArrayList<>(List.of(new TreeMap<>()));
        for (int step = 0; step < 2000; step++) {
            int a = random.nextInt(clocks.size());
            int b = random.nextInt(clocks.size());
            long key = (long) random.nextInt(16) << (13 * random.nextInt(4));
            int time = 1 + random.nextInt(50);
            VectorClock clock = clocks.get(a).join(clocks.get(b)).with(key, time);
            TreeMap<Long, Integer> model = new TreeMap<>(models.get(a));
            models.get(b).forEach((k, t) -> model.merge(k, t, Math::max));
            model.merge(key, time, Math::max);

            model.forEach((k, t) -> assertEquals(t, clock.time(k)));
            assertEquals(0, clock.time(17));
            Map<Long, Integer> visited = new TreeMap<>();
            clock.forEach(key, 3 * key + 2, visited::put);
            assertEquals(model.subMap(key, 3 * key + 2), visited);
            clocks.add(clock);
            models.add(model);
        }
    }

    @Test
    void joiningWhatIsKnownAlreadyMakesNothingNew() {
        VectorClock early = VectorClock.NONE.with(1, 1).with(8, 1);
        VectorClock late = early.with(8, 2).with(9, 1);

        assertSame(late, late.join(early));
        assertSame(late, late.with(8, 1));
    }
}
