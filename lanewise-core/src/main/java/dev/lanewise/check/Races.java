package dev.lanewise.check;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.List;
import java.util.function.Supplier;

/** Words the conflicts that the {@link Recorder} of one site finds. */
record Races(Lookout lookout, History history, Site site, int storage, Recorder.Subject subject) {
    /**
     * Reports that a lane's access and an earlier one are not ordered.
     *
     * @param same whether both write the same value
     * @param met whether a barrier lies between them, though none for their class of storage
     */
    void report(int stamp, int lane, int distance, boolean same, boolean met) {
        Site earlier = history.site(stamp);
        if (lookout.isVertexStage()
                && history.run(stamp).describe(history.lane(stamp)).equals(lookout.describe(lane))) {
            // A vertex may be shaded more than once, whatever the shader does.
            return;
        }
        add(same ? Severity.WARNING : Severity.ERROR, stamp, lane, () -> {
            String who = lookout.describe(lane) + " " + site.verb() + " " + subject.element(lane);
            String whom = lookout.other(distance);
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
                                "give both atomics " + (distance == Reach.DEVICE ? "device" : "workgroup") + " scope");
            }
            return finding(
                            Severity.ERROR,
                            who + ", which " + whom + " " + earlier.verb() + ", and nothing orders the two")
                    .withHelp(help(earlier, distance, met));
        });
    }

    private String help(Site earlier, int distance, boolean met) {
        String fence = storage == Semantics.IMAGE ? "memoryBarrierImage()" : "memoryBarrierBuffer()";
        if (met) {
            return storage == Semantics.SHARED
                    ? "the barrier between them does not cover shared memory: use barrier(), or GroupMemoryBarrierWithGroupSync()"
                    : "barrier() orders only shared memory: call " + fence
                            + " before it (HLSL: AllMemoryBarrierWithGroupSync())";
        }
        if (!lookout.hasWorkgroups()) {
            return "give each invocation its own element, or use atomics";
        }
        if (distance == Reach.DEVICE) {
            return "no barrier orders workgroups: give each its own elements, use atomics, split the work into two dispatches, or "
                    + (lookout.protocol().vulkanModel()
                            ? "hand over through atomics that release and acquire at device scope"
                            : "call " + fence + " before the atomic that hands over");
        }
        if (site.writes() && earlier.writes() && site.location().equals(earlier.location())) {
            return "give each invocation its own element, let one of them write, or use an atomic";
        }
        return "put " + (storage == Semantics.SHARED ? "" : fence + " and ") + "barrier() between them"
                + (distance == Reach.SUBGROUP ? "; the lanes of a subgroup need not run in step either" : "");
    }

    /** Warns if a write happens before a lane's access, but may not be visible to it. Returns whether it has. */
    boolean checkCoherence(int stamp, int lane, int distance) {
        Site earlier = history.site(stamp);
        if (storage == Semantics.SHARED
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
                                lookout.describe(lane) + " " + site.verb() + " " + subject.element(lane) + " after "
                                        + lookout.other(distance)
                                        + " wrote it, but the memory is not coherent, so a cache may hide the write")
                        .withHelp("declare it `coherent` (HLSL: `globallycoherent`)"));
        return true;
    }

    /** Outside the Vulkan memory model a barrier is enough within a workgroup: HLSL promises that, and GLSL compiles alike. */
    private boolean isCoherent(Site access, int distance) {
        Protocol protocol = lookout.protocol();
        return access.atomic()
                || access.reach() >= distance
                || (protocol.vulkanModel() ? access.nonPrivate() && protocol.publishes() : distance < Reach.DEVICE);
    }

    private Finding finding(Severity severity, String message) {
        return Finding.of(Kind.DATA_RACE, severity, site.location(), message);
    }

    private void add(Severity severity, int stamp, int lane, Supplier<Finding> finding) {
        Site earlier = history.site(stamp);
        Cause cause = new Cause(Kind.DATA_RACE, severity, subject.variable(lane), site.location(), earlier.location());
        lookout.report(cause, 1, () -> {
            Fault.Participant first = history.run(stamp).participant(earlier.verb(), history.lane(stamp));
            return new Fault(
                    finding.get()
                            .withRelated(earlier.location(), earlier.participle() + " here by " + first.description()),
                    List.of(lookout.participant(site.verb(), lane), first));
        });
    }
}
