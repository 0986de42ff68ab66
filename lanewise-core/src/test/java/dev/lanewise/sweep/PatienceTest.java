package dev.lanewise.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class PatienceTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    /** Returns how long the devices take if every one of them hangs. */
    private static Duration hang(Patience patience, int devices) {
        Duration total = Duration.ZERO;
        for (int n = 0; n < devices && !patience.exhausted(); n++) {
            total = total.plus(patience.limit());
            patience.ran(patience.limit(), true);
        }
        return total;
    }

    @Test
    void theFirstDeviceGetsTheWholeTimeout() {
        assertEquals(TIMEOUT, new Patience(TIMEOUT).limit());
    }

    @Test
    void manyHangsOfAQuickShaderCostLessThanOneTimeout() {
        Patience patience = new Patience(TIMEOUT);
        patience.ran(Duration.ofMillis(20), false);
        assertTrue(hang(patience, 35).compareTo(TIMEOUT) < 0);
    }

    @Test
    void aSlowShaderKeepsItsTimeoutButNotForEveryDevice() {
        Patience patience = new Patience(TIMEOUT);
        patience.ran(Duration.ofSeconds(30), false);
        assertEquals(TIMEOUT, patience.limit());
        assertEquals(TIMEOUT.multipliedBy(3), hang(patience, 35));
    }
}
