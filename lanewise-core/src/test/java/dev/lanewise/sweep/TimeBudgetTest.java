package dev.lanewise.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class TimeBudgetTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** Returns how long the devices take if every one of them hangs. */
    private static Duration hang(TimeBudget budget, int devices) {
        Duration total = Duration.ZERO;
        for (int n = 0; n < devices && !budget.exhausted(); n++) {
            total = total.plus(budget.limit());
            budget.ran(budget.limit(), true);
        }
        return total;
    }

    @Test
    void theFirstDeviceGetsTheWholeTimeout() {
        assertEquals(TIMEOUT, new TimeBudget(TIMEOUT).limit());
    }

    @Test
    void manyHangsOfAQuickShaderCostLessThanOneTimeout() {
        TimeBudget budget = new TimeBudget(TIMEOUT);
        budget.ran(Duration.ofMillis(20), false);
        assertTrue(hang(budget, 35).compareTo(TIMEOUT) < 0);
    }

    @Test
    void aSlowShaderKeepsItsTimeoutButNotForEveryDevice() {
        TimeBudget budget = new TimeBudget(TIMEOUT);
        budget.ran(Duration.ofSeconds(30), false);
        assertEquals(TIMEOUT, budget.limit());
        assertEquals(TIMEOUT.multipliedBy(3), hang(budget, 35));
    }
}
