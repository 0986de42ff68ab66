package dev.lanewise.sweep;

import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** Says how long each device gets, so that a shader that hangs on many does not cost a full timeout on each. */
final class TimeBudget {
    /** Until one has hung, a device gets this many times the slowest finished run, or that share of the timeout. */
    private static final int SLOWER = 100;

    private static final int SHARE = 6;
    /** And after that. */
    private static final int SLOWER_AFTER_HANG = 10;

    private static final int SHARE_AFTER_HANG = 120;
    /** The sweep ends when hanging devices have taken this many timeouts. */
    private static final int MAX_TIMEOUTS = 2;

    private final Duration timeout;
    private Duration slowest = Duration.ZERO;
    private Duration lost = Duration.ZERO;

    TimeBudget(Duration timeout) {
        this.timeout = timeout;
    }

    Duration limit() {
        if (slowest.isZero() && lost.isZero()) {
            return timeout;
        }
        Duration share = timeout.dividedBy(lost.isZero() ? SHARE : SHARE_AFTER_HANG);
        Duration multiple = slowest.multipliedBy(lost.isZero() ? SLOWER : SLOWER_AFTER_HANG);
        return Collections.min(List.of(timeout, Collections.max(List.of(share, multiple))));
    }

    void ran(Duration time, boolean hung) {
        if (hung) {
            lost = lost.plus(time);
        } else if (time.compareTo(slowest) > 0) {
            slowest = time;
        }
    }

    boolean exhausted() {
        return lost.dividedBy(MAX_TIMEOUTS).compareTo(timeout) > 0;
    }
}
