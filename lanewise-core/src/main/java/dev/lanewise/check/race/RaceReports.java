package dev.lanewise.check.race;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelVertex;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.List;
import java.util.function.Supplier;

/** Words the conflicts that the {@link RaceDetector} of one site finds. */
record RaceReports(
        CheckedBatch checked,
        Synchronization synchronization,
        AccessHistory history,
        AccessSite site,
        int storage,
        RaceDetector.Subject subject) {
    /**
     * Reports that a lane's access and an earlier one are not ordered.
     *
     * @param same whether both write the same value
     * @param met whether a barrier lies between them, though none for their class of storage
     */
    void report(int stamp, int lane, int distance, boolean same, boolean met) {
        AccessSite earlier = history.site(stamp);
        if (checked.stage().shader().lowered().stage() == SpvExecutionModelVertex
                && history.run(stamp).describe(history.lane(stamp)).equals(checked.describe(lane))) {
            // A vertex may be shaded more than once, whatever the shader does.
            return;
        }
        add(same ? Severity.WARNING : Severity.ERROR, stamp, lane, () -> {
            String who = checked.describe(lane) + " " + site.verb() + " " + subject.element(lane);
            String whom = checked.other(distance);
            if (same) {
                return finding(
                                Severity.WARNING,
                                who + ", and " + whom + " writes the same value with nothing to order them")
                        .withHelp("let one invocation write it, or use an atomic");
            }
            if (site.atomic() && earlier.atomic()) {
                return finding(
                                Severity.ERROR,
                                who + ", and so does " + whom + ", but an atomic's scope leaves the other out")
                        .withHelp(
                                "give both atomics " + (distance == Scope.DEVICE ? "device" : "workgroup") + " scope");
            }
            return finding(
                            Severity.ERROR,
                            who + ", which " + whom + " " + earlier.verb() + ", and nothing orders the two")
                    .withHelp(help(earlier, distance, met));
        });
    }

    private String help(AccessSite earlier, int distance, boolean met) {
        String fence = storage == MemorySemantics.IMAGE ? "memoryBarrierImage()" : "memoryBarrierBuffer()";
        if (met) {
            return storage == MemorySemantics.SHARED
                    ? "the barrier between them does not cover shared memory: use barrier(), or GroupMemoryBarrierWithGroupSync()"
                    : "barrier() orders only shared memory: call " + fence
                            + " before it (HLSL: AllMemoryBarrierWithGroupSync())";
        }
        if (!checked.hasWorkgroups()) {
            return "give each invocation its own element, or use atomics";
        }
        if (distance == Scope.DEVICE) {
            return "no barrier orders workgroups: give each its own elements, use atomics, split the work into two dispatches, or "
                    + (synchronization.vulkanModel()
                            ? "hand over through atomics that release and acquire at device scope"
                            : "call " + fence + " before the atomic that hands over");
        }
        if (site.writes() && earlier.writes() && Cause.key(site.origin()).equals(Cause.key(earlier.origin()))) {
            return "give each invocation its own element, let one of them write, or use an atomic";
        }
        return "put " + (storage == MemorySemantics.SHARED ? "" : fence + " and ") + "barrier() between them"
                + (distance == Scope.SUBGROUP ? "; the lanes of a subgroup need not run in step either" : "");
    }

    /** Warns if a write happens before a lane's access, but may not be visible to it. Returns whether it has. */
    boolean checkCoherence(int stamp, int lane, int distance) {
        AccessSite earlier = history.site(stamp);
        if (storage == MemorySemantics.SHARED
                || !earlier.writes()
                || (isCoherent(earlier, distance) && isCoherent(site, distance))) {
            return false;
        }
        add(
                Severity.WARNING,
                stamp,
                lane,
                () -> finding(
                                Severity.WARNING,
                                checked.describe(lane) + " " + site.verb() + " " + subject.element(lane) + " after "
                                        + checked.other(distance)
                                        + " wrote it, but the memory is not coherent, so a cache may hide the write")
                        .withHelp("declare it `coherent` (HLSL: `globallycoherent`)"));
        return true;
    }

    /** Outside the Vulkan memory model a barrier is enough within a workgroup: HLSL promises that, and GLSL compiles alike. */
    private boolean isCoherent(AccessSite access, int distance) {

        return access.atomic()
                || access.reach() >= distance
                || (synchronization.vulkanModel()
                        ? access.nonPrivate() && synchronization.publishes()
                        : distance < Scope.DEVICE);
    }

    private Finding finding(Severity severity, String message) {
        return Finding.of(Kind.DATA_RACE, severity, site.location(), message);
    }

    private void add(Severity severity, int stamp, int lane, Supplier<Finding> finding) {
        AccessSite earlier = history.site(stamp);
        Cause cause = new Cause(Kind.DATA_RACE, severity, subject.variable(lane), site.origin(), earlier.origin());
        checked.report(cause, 1, () -> {
            Fault.Participant first = history.run(stamp).participant(earlier.verb(), history.lane(stamp));
            return new Fault(finding.get(), List.of(checked.participant(site.verb(), lane), first))
                    .at(site.origin())
                    .withRelated(earlier.origin(), earlier.participle() + " here by " + first.description())
                    .withBinding(subject.binding(lane));
        });
    }
}
