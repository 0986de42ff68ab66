package dev.lanewise.check;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches one batch of fragments for helpers that lose a write, or cannot leave a loop. */
final class HelperCheck {
    /** Helpers are stopped once they have gone round a loop alone this often; sooner if it has been reported. */
    private static final int LONELY_ROUNDS = 1 << 14;

    private static final int LONELY_ROUNDS_AGAIN = 16;
    private static final int QUAD = 4;

    /** The lanes that have come to one elected write. */
    private record Write(Probe.Elected probe, Location location, long[] helpers, long[] others) {}

    private final Lookout lookout;
    private final Batch batch;
    private final Map<Integer, long[]> candidates = new HashMap<>();
    private final List<Write> writes = new ArrayList<>();
    private final Set<Location> endless = new HashSet<>();
    private final long[] scratch;

    HelperCheck(Lookout lookout) {
        this.lookout = lookout;
        this.batch = lookout.batch();
        this.scratch = Masks.of(batch.lanes());
    }

    private long[] candidates(int election) {
        return candidates.computeIfAbsent(election, _ -> Masks.of(batch.lanes()));
    }

    Extension.Handler election(Probe.Election probe) {
        long[] lanes = candidates(probe.number());
        return call -> Bits.or(lanes, batch.withoutHelpers(call.active()));
    }

    Extension.Handler elected(Probe.Elected probe, Location location) {
        Write write = new Write(probe, location, Masks.of(batch.lanes()), Masks.of(batch.lanes()));
        writes.add(write);
        return call -> {
            Bits.or(write.helpers(), Bits.and(call.active(), batch.helpers(), scratch));
            Bits.or(write.others(), batch.withoutHelpers(call.active()));
        };
    }

    /** A write is lost where one helper made it, and none of the other lanes that could have been picked. */
    void finish() {
        int size = batch.subgroupSize();
        for (Write write : writes) {
            long[] passedOver = candidates(write.probe().election());
            for (int lane = Masks.next(write.helpers(), 0);
                    lane >= 0;
                    lane = Masks.next(write.helpers(), (lane | (size - 1)) + 1)) {
                int start = lane & -size;
                if (Bits.count(write.helpers(), start, start + size) == 1
                        && Bits.count(write.others(), start, start + size) == 0
                        && Bits.count(passedOver, start, start + size) > 0) {
                    lost(write, lane);
                }
            }
            Arrays.fill(write.helpers(), 0);
            Arrays.fill(write.others(), 0);
        }
        candidates.values().forEach(lanes -> Arrays.fill(lanes, 0));
    }

    private void lost(Write write, int lane) {
        Location branch = write.probe().branch();
        lookout.report(
                Cause.error(Kind.HELPER_INVOCATION, branch),
                1,
                () -> lookout.fault(
                        Finding.error(
                                        Kind.HELPER_INVOCATION,
                                        write.location(),
                                        "this write is lost: " + lookout.describe(lane)
                                                + " makes it for its whole subgroup, and a helper invocation's writes have no effect")
                                .withRelated(branch, "the helper is picked here")
                                .withHelp(
                                        "pick the lane inside `if (!gl_HelperInvocation)`, or take the lowest that is no helper"),
                        "is elected",
                        lane));
    }

    /** Leaves a clue only: the primitive next door may cover the helper's pixel and make up for the write. */
    void dropped(Probe.Droppable probe, Location location, Call call) {
        long[] helpers = Bits.and(call.active(), batch.helpers(), scratch);
        for (int lane = Masks.next(helpers, 0); lane >= 0; lane = Masks.next(helpers, lane + 1)) {
            int quad = lane & -QUAD;
            if (probe.readBack() || Bits.count(call.active(), quad, quad + QUAD) == 1) {
                int helper = lane;
                lookout.report(
                        new Cause(Kind.HELPER_INVOCATION, Severity.NOTE, "", location, location),
                        1,
                        () -> lookout.fault(clue(probe, location, helper), "writes", helper));
            }
        }
    }

    private Finding clue(Probe.Droppable probe, Location location, int lane) {
        String deed =
                probe.readBack() ? " stores here what is read back for other lanes" : " makes this write for its quad";
        String message = "this may explain the wrong result: " + lookout.describe(lane) + deed
                + ", and a helper invocation's writes have no effect";
        return Finding.of(Kind.HELPER_INVOCATION, Severity.NOTE, location, message)
                .withHelp(
                        probe.readBack()
                                ? "keep the value in a variable"
                                : "let the quad's lowest lane that is no helper write");
    }

    void awaitedAtomic(Probe.AwaitedAtomic probe, Location location, Call call) {
        long[] helpers = Bits.and(call.active(), batch.helpers(), scratch);
        int lane = Masks.next(helpers, 0);
        if (lane >= 0) {
            endless.add(probe.loop());
            lookout.report(Cause.error(Kind.HELPER_INVOCATION, probe.loop()), Masks.count(helpers), () -> {
                Finding finding =
                        stuck(location, lane, "only this atomic's result ends the loop, and a helper's is undefined");
                return lookout.fault(
                        location.equals(probe.loop()) ? finding : finding.withRelated(probe.loop(), "this is the loop"),
                        "is stuck",
                        lane);
            });
        }
    }

    Extension.Handler round(Location loop) {
        return new Extension.Handler() {
            private int lonely;
            private @Nullable Run run;

            @Override
            public void run(Call call) {
                boolean alone = run == lookout.ordering().run() && !Masks.any(batch.withoutHelpers(call.active()));
                run = lookout.ordering().run();
                lonely = alone ? lonely + 1 : 0;
                boolean stop = lonely > LONELY_ROUNDS || (lonely > LONELY_ROUNDS_AGAIN && endless.contains(loop));
                Arrays.fill(call.longResult(0), stop ? -1 : 0);
                if (stop) {
                    endless.add(loop);
                    int lane = Masks.next(call.active(), 0);
                    String why =
                            "it waits for a store, an atomic or a subgroup operation in which helpers take no part";
                    lookout.report(
                            Cause.error(Kind.HELPER_INVOCATION, loop),
                            Masks.count(call.active()),
                            () -> lookout.fault(stuck(loop, lane, why), "is stuck", lane));
                }
            }
        };
    }

    private Finding stuck(Location location, int lane, String why) {
        return Finding.error(
                        Kind.HELPER_INVOCATION, location, lookout.describe(lane) + " may never leave this loop: " + why)
                .withHelp(
                        "keep helpers out of the loop with `if (!gl_HelperInvocation)`, or helperInvocationEXT() after a discard");
    }
}
