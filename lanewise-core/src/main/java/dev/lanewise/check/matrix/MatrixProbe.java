package dev.lanewise.check.matrix;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;

/** Reports the lanes that break a rule at the instruction that the shader's author knows as {@link #name}. */
sealed interface MatrixProbe extends Probe.Guarded {
    String name();

    /** Only as many lanes of the subgroup are active as operand 1 says. */
    record Divergent(String name) implements MatrixProbe {}

    /** A lane lacks what all {@code need}, as in "the same stride". */
    record Differs(String name, String need) implements MatrixProbe {}

    /** Operands 1 and 2 are the offset and the stride, in bytes. */
    record Misaligned(String name, int alignment) implements MatrixProbe {}

    @Override
    default Extension.Handler handler(CheckedBatch checked, Origin origin) {
        Kind kind = switch (this) {
            case Divergent _ -> Kind.INACTIVE_LANE;
            case Differs _ -> Kind.NON_UNIFORM;
            case Misaligned _ -> Kind.INVALID;
        };
        return call -> {
            long[] lanes = checked.flagged(call);
            int lane = Masks.next(lanes, 0);
            if (lane >= 0) {
                checked.report(
                        Cause.error(kind, origin),
                        Masks.count(lanes),
                        () -> checked.fault(
                                explain(kind, origin.location(), checked, call, lane), "breaks the rule", lane));
            }
        };
    }

    private Finding explain(Kind kind, Location place, CheckedBatch checked, Call call, int lane) {
        return switch (this) {
            case Divergent _ ->
                Finding.error(
                                kind,
                                place,
                                name() + " needs a whole subgroup, but only " + call.bits(1, lane) + " of the "
                                        + checked.batch().subgroupSize() + " lanes get here with "
                                        + checked.describe(lane))
                        .withHelp(
                                "let whole subgroups take or skip it: branch on gl_SubgroupID, not on an invocation's own id or data");
            case Differs differs ->
                Finding.error(
                                kind,
                                place,
                                name() + " needs " + differs.need() + " in every lane of a subgroup, but "
                                        + checked.describe(lane) + " differs from the first")
                        .withHelp(
                                "work it out from gl_SubgroupID and gl_WorkGroupID; for a value of its own, an invocation can change its elements with m[i]");
            case Misaligned misaligned -> {
                long offset = call.bits(1, lane);
                String what = offset % misaligned.alignment() != 0
                        ? "starts at byte " + offset
                        : "has a stride of " + call.bits(2, lane) + " bytes";
                yield Finding.error(
                                kind,
                                place,
                                name() + " " + what + " in " + checked.describe(lane) + ", which is no multiple of "
                                        + misaligned.alignment())
                        .withRule("VUID-RuntimeSpirv-OpCooperativeMatrixLoadKHR-08986")
                        .withHelp("pad the rows, or stage the matrix through an aligned array in shared memory");
            }
        };
    }
}
