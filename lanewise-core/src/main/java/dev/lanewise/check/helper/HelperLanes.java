package dev.lanewise.check.helper;

import dev.lanewise.check.BatchRun;
import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.LaneSets;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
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
final class HelperLanes implements CheckedBatch.Listener {
    /** Helpers are stopped once they have gone round a loop alone this often; sooner if it has been reported. */
    private static final int LONELY_ROUNDS = 1 << 14;

    private static final int LONELY_ROUNDS_AGAIN = 16;
    private static final int QUAD = 4;

    /** The lanes that have come to one elected write. */
    private record Write(HelperProbe.Elected probe, Origin origin, long[] helpers, long[] others) {}

    private final CheckedBatch checked;
    private final Batch batch;
    private final Map<Integer, long[]> candidates = new HashMap<>();
    private final List<Write> writes = new ArrayList<>();
    private final Set<Origin> endless = new HashSet<>();
    private final long[] scratch;

    HelperLanes(CheckedBatch checked) {
        this.checked = checked;
        this.batch = checked.batch();
        this.scratch = Masks.of(batch.lanes());
    }

    private long[] candidates(int election) {
        return candidates.computeIfAbsent(election, _ -> Masks.of(batch.lanes()));
    }

    Extension.Handler election(HelperProbe.Election probe) {
        long[] lanes = candidates(probe.number());
        return call -> LaneSets.or(lanes, batch.withoutHelpers(call.active()));
    }

    Extension.Handler elected(HelperProbe.Elected probe, Origin origin) {
        Write write = new Write(probe, origin, Masks.of(batch.lanes()), Masks.of(batch.lanes()));
        writes.add(write);
        return call -> {
            LaneSets.or(write.helpers(), LaneSets.and(call.active(), batch.helpers(), scratch));
            LaneSets.or(write.others(), batch.withoutHelpers(call.active()));
        };
    }

    /** A write is lost where one helper made it, and none of the other lanes that could have been picked. */
    @Override
    public void finished() {
        int size = batch.subgroupSize();
        for (Write write : writes) {
            long[] passedOver = candidates(write.probe().election());
            for (int lane = Masks.next(write.helpers(), 0);
                    lane >= 0;
                    lane = Masks.next(write.helpers(), (lane | (size - 1)) + 1)) {
                int start = lane & -size;
                if (LaneSets.count(write.helpers(), start, start + size) == 1
                        && LaneSets.count(write.others(), start, start + size) == 0
                        && LaneSets.count(passedOver, start, start + size) > 0) {
                    lost(write, lane);
                }
            }
            Arrays.fill(write.helpers(), 0);
            Arrays.fill(write.others(), 0);
        }
        candidates.values().forEach(lanes -> Arrays.fill(lanes, 0));
    }

    private void lost(Write write, int lane) {
        Origin branch = write.probe().branch();
        checked.report(
                Cause.error(Kind.HELPER_INVOCATION, branch),
                1,
                () -> checked.fault(
                                Finding.error(
                                                Kind.HELPER_INVOCATION,
                                                write.origin().location(),
                                                "this write is lost: " + checked.describe(lane)
                                                        + " makes it for its whole subgroup, and a helper invocation's writes have no effect")
                                        .withHelp(
                                                "pick the lane inside `if (!gl_HelperInvocation)`, or take the lowest that is no helper"),
                                "is elected",
                                lane)
                        .at(write.origin())
                        .withRelated(branch, "the helper is picked here"));
    }

    /** Leaves a clue only: the primitive next door may cover the helper's pixel and make up for the write. */
    void dropped(HelperProbe.Droppable probe, Origin origin, Call call) {
        long[] helpers = LaneSets.and(call.active(), batch.helpers(), scratch);
        for (int lane = Masks.next(helpers, 0); lane >= 0; lane = Masks.next(helpers, lane + 1)) {
            int quad = lane & -QUAD;
            if (probe.readBack() || LaneSets.count(call.active(), quad, quad + QUAD) == 1) {
                int helper = lane;
                checked.report(
                        new Cause(Kind.HELPER_INVOCATION, Severity.NOTE, "", origin, origin),
                        1,
                        () -> checked.fault(clue(probe, origin, helper), "writes", helper));
            }
        }
    }

    private Finding clue(HelperProbe.Droppable probe, Origin origin, int lane) {
        String deed =
                probe.readBack() ? " stores here what is read back for other lanes" : " makes this write for its quad";
        String message = "this may explain the wrong result: " + checked.describe(lane) + deed
                + ", and a helper invocation's writes have no effect";
        return Finding.of(Kind.HELPER_INVOCATION, Severity.NOTE, origin.location(), message)
                .withHelp(
                        probe.readBack()
                                ? "keep the value in a variable"
                                : "let the quad's lowest lane that is no helper write");
    }

    void awaitedAtomic(HelperProbe.AwaitedAtomic probe, Origin origin, Call call) {
        long[] helpers = LaneSets.and(call.active(), batch.helpers(), scratch);
        int lane = Masks.next(helpers, 0);
        if (lane >= 0) {
            endless.add(probe.loop());
            checked.report(Cause.error(Kind.HELPER_INVOCATION, probe.loop()), Masks.count(helpers), () -> {
                Finding finding =
                        stuck(origin, lane, "only this atomic's result ends the loop, and a helper's is undefined");
                Fault fault = checked.fault(finding, "is stuck", lane).at(origin);
                return Cause.key(origin).equals(Cause.key(probe.loop()))
                        ? fault
                        : fault.withRelated(probe.loop(), "this is the loop");
            });
        }
    }

    Extension.Handler round(Origin loop) {
        return new Extension.Handler() {
            private int lonely;
            private @Nullable BatchRun run;

            @Override
            public void run(Call call) {
                boolean alone = run == checked.run() && !Masks.any(batch.withoutHelpers(call.active()));
                run = checked.run();
                lonely = alone ? lonely + 1 : 0;
                boolean stop = lonely > LONELY_ROUNDS || (lonely > LONELY_ROUNDS_AGAIN && endless.contains(loop));
                Arrays.fill(call.longResult(0), stop ? -1 : 0);
                if (stop) {
                    endless.add(loop);
                    int lane = Masks.next(call.active(), 0);
                    String why =
                            "it waits for a store, an atomic or a subgroup operation in which helpers take no part";
                    checked.report(
                            Cause.error(Kind.HELPER_INVOCATION, loop),
                            Masks.count(call.active()),
                            () -> checked.fault(stuck(loop, lane, why), "is stuck", lane));
                }
            }
        };
    }

    private Finding stuck(Origin origin, int lane, String why) {
        return Finding.error(
                        Kind.HELPER_INVOCATION,
                        origin.location(),
                        checked.describe(lane) + " may never leave this loop: " + why)
                .withHelp(
                        "keep helpers out of the loop with `if (!gl_HelperInvocation)`, or helperInvocationEXT() after a discard");
    }
}
