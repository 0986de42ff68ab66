package dev.lanewise.check.uniformity;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Operation.Uniform.Rule;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Is reached by whole subgroups in which some of its {@code operands} may differ, and finds two lanes that show it. */
record UniformityProbe(Operation.Uniform note, int operands) implements Probe {
    private static final int QUAD = 4;

    @Override
    public boolean rare() {
        return true;
    }

    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        return call -> {
            int span = note.rule() == Rule.QUAD_LANE ? QUAD : call.batch().subgroupSize();
            long[] lanes = call.batch().withoutHelpers(call.active());
            int first = -1;
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                if (first < 0 || lane / span != first / span) {
                    first = lane;
                } else if (differ(call, first, lane)) {
                    report(checked, origin, call, first, lane);
                    lane = (lane / span + 1) * span - 1;
                }
            }
        };
    }

    private boolean differ(Call call, int one, int other) {
        return IntStream.range(0, operands).anyMatch(n -> call.bits(n, one) != call.bits(n, other));
    }

    private void report(CheckedBatch checked, Origin origin, Call call, int one, int other) {
        checked.report(Cause.error(Kind.NON_UNIFORM, origin), one, 1, () -> {
            String values = value(call, one) + " in " + checked.describe(one) + ", but " + value(call, other) + " in "
                    + checked.describe(other)
                    + (note.rule() == Rule.QUAD_LANE ? ", of the same quad" : ", of the same subgroup");
            return new Fault(
                    finding(origin.location(), values),
                    List.of(checked.participant("has one value", one), checked.participant("has another", other)));
        });
    }

    private String value(Call call, int lane) {
        if (operands == 1) {
            return Long.toString(call.bits(0, lane));
        }
        return IntStream.range(0, operands)
                .mapToObj(n -> "0x" + Integer.toHexString((int) call.bits(n, lane)))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private Finding finding(Location line, String values) {
        String name = note.name().isEmpty() ? "a descriptor array" : "`" + note.name() + "`";
        String operand = switch (note.rule()) {
            case DESCRIPTOR, COMBINED_DESCRIPTOR -> "the index into " + name + " is not marked as non-uniform";
            case PUSH_CONSTANT_INDEX -> "the index into the push constant " + name + " must be uniform";
            case BROADCAST_LANE, QUAD_LANE -> "the lane that " + name + " reads must be uniform";
            case ROTATION -> "the distance of " + name + " must be uniform";
            case BALLOT -> "the operand of " + name + " must be uniform";
        };
        Finding finding = Finding.error(Kind.NON_UNIFORM, line, operand + ", and is " + values);
        return switch (note.rule()) {
            case DESCRIPTOR ->
                finding.withRule("VUID-RuntimeSpirv-subgroupSize-10149")
                        .withHelp(
                                "write nonuniformEXT(index), or NonUniformResourceIndex(index) in HLSL, at the access itself: the mark does not pass through variables and calls");
            case COMBINED_DESCRIPTOR ->
                finding.withRule("VUID-RuntimeSpirv-subgroupSize-10149")
                        .withHelp(
                                "the combination needs the mark too: nonuniformEXT(sampler2D(images[index], linear))");
            case PUSH_CONSTANT_INDEX ->
                finding.withRule("VUID-RuntimeSpirv-None-04745")
                        .withHelp("copy the array to a local one first, or move it to a buffer");
            case BROADCAST_LANE ->
                finding.withRule("VUID-RuntimeSpirv-subgroupBroadcastDynamicId-06277")
                        .withHelp("subgroupShuffle lets each lane read another");
            case QUAD_LANE ->
                finding.withRule("VUID-RuntimeSpirv-subgroupBroadcastDynamicId-06276")
                        .withHelp("subgroupShuffle lets each lane read another");
            case ROTATION -> finding.withHelp("subgroupShuffle lets each lane read another");
            case BALLOT ->
                finding.withHelp(
                        "use subgroupBallotBitExtract(mask, gl_SubgroupInvocationID) for a mask of each lane's own");
        };
    }
}
