package dev.lanewise.check.race;

import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import org.jspecify.annotations.Nullable;

/** The detector of one site, and for a compare-exchange a second one for the lanes in which it fails. */
final class SiteDetectors {
    private final RaceDetector detector;
    private final @Nullable RaceDetector failing;
    private long[] succeeded = {};

    SiteDetectors(
            RaceState state,
            AccessSite site,
            boolean conditional,
            @Nullable Poll poll,
            int storage,
            RaceDetector.Subject subject) {
        this.detector = new RaceDetector(state, site, poll, storage, subject);
        this.failing = conditional ? new RaceDetector(state, site.failed(), poll, storage, subject) : null;
    }

    /** Starts a call, whose operand after the address says where a compare-exchange has succeeded. */
    void begin(Call call, int afterAddress, long[] lanes) {
        if (failing != null) {
            succeeded = call.longs(afterAddress);
            failing.begin(lanes);
        }
        detector.begin(lanes, failing == null);
    }

    RaceDetector of(int lane) {
        return failing == null || Masks.get(succeeded, lane) ? detector : failing;
    }

    RaceDetector main() {
        return detector;
    }
}
