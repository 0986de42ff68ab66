package dev.lanewise.mesh;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MeshOperation;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A workgroup's call of {@code OpEmitMeshTasksEXT} or {@code OpSetMeshOutputsEXT}, which all its invocations must make
 * together and once. The counts are those of the first invocation that makes it.
 */
final class Counts {
    private final Group group;
    private final WorkgroupLanes lanes;
    private final RuleViolations violations;
    private final int[] values = new int[3];
    private final BitSet callers = new BitSet();
    private @Nullable Instruction instruction;
    private Group.@Nullable Write early;
    private int firstCaller;
    private boolean diverged;

    Counts(Group group, WorkgroupLanes lanes, RuleViolations violations) {
        this.group = group;
        this.lanes = lanes;
        this.violations = violations;
    }

    void clear() {
        Arrays.fill(values, 0);
        callers.clear();
        instruction = null;
        early = null;
        firstCaller = Integer.MAX_VALUE;
        diverged = false;
    }

    /** Returns the call that gave the counts, or null if there was none. */
    @Nullable
    Instruction instruction() {
        return instruction;
    }

    /** Returns an operand of the call, or zero if there was none. */
    int get(int operand) {
        return values[operand];
    }

    /** Returns the first write that came before the call, or null. */
    Group.@Nullable Write early() {
        return early;
    }

    void noteWrite(Group.Write write) {
        if (instruction == null && early == null && !write.initializer()) {
            early = write;
        }
    }

    void called(Instruction site, Call call) {
        long[] active = call.active();
        if (violations.wanted()) {
            check(site, call);
        }
        // No invocation comes before number 0, which is in the first lane on most devices.
        for (int lane = group.first(active); lane >= 0 && firstCaller > 0; lane = group.next(active, lane)) {
            if (lanes.localIndex(lane) < firstCaller) {
                firstCaller = lanes.localIndex(lane);
                instruction = site;
                for (int n = 0; n < site.operands().size(); n++) {
                    values[n] = (int) call.bits(n, lane);
                }
            }
        }
    }

    /** Called when all invocations have ended. */
    void ended() {
        if (violations.wanted() && instruction != null) {
            requireAll(instruction, callers::get);
        }
    }

    private void check(Instruction site, Call call) {
        long[] active = call.active();
        int caller = group.first(active);
        Instruction earlier = instruction;
        if (earlier != null && callers.get(caller)) {
            violations.add(
                    "twice",
                    site.origin().location(),
                    _ -> broken(site, group.describe(caller) + " calls " + name(site) + " a second time")
                            .withRelated(earlier.origin().location(), "the first call"));
            return;
        }
        // Subgroups that the engine runs apart come to one call in turn.
        if (!call.batch().split() || (earlier != null && earlier != site)) {
            requireAll(site, lane -> Masks.get(active, lane));
        }
        for (int lane = caller; lane >= 0; lane = group.next(active, lane)) {
            callers.set(lane);
        }
    }

    private void requireAll(Instruction site, IntPredicate present) {
        long[] live = group.live();
        for (int lane = group.first(live); lane >= 0 && !diverged; lane = group.next(live, lane)) {
            if (!present.test(lane)) {
                diverged = true;
                int absent = lane;
                violations.add(
                        "divergent",
                        site.origin().location(),
                        _ -> broken(
                                        site,
                                        name(site) + " is called in divergent flow, without " + group.describe(absent))
                                .withHelp(
                                        "have every invocation of the workgroup make the one call, outside any branch that"
                                                + " they take differently"));
            }
        }
    }

    private static String name(Instruction site) {
        return site.operation() instanceof MeshOperation.EmitTasks ? "EmitMeshTasksEXT" : "SetMeshOutputsEXT";
    }

    private static Finding broken(Instruction site, String message) {
        return Finding.error(Kind.INVALID, site.origin().location(), message)
                .withRule(
                        site.operation() instanceof MeshOperation.EmitTasks
                                ? TaskShader.EMIT_RULE
                                : "VUID-RuntimeSpirv-MeshEXT-07118");
    }
}
