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
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** Words the races that the {@link RaceDetector} of one site finds. */
final class RaceReports {
    private final CheckedBatch checked;
    private final boolean vulkanModel;
    private final AccessSite site;
    private final int storage;
    private final RaceDetector.Subject subject;

    /** By the earlier site: the cause of its errors, and of its warnings. */
    private final IdentityHashMap<AccessSite, Cause[]> causes = new IdentityHashMap<>();

    RaceReports(CheckedBatch checked, boolean vulkanModel, AccessSite site, int storage, RaceDetector.Subject subject) {
        this.checked = checked;
        this.vulkanModel = vulkanModel;
        this.site = site;
        this.storage = storage;
        this.subject = subject;
    }

    /** Reports that a lane's access and an earlier one are not ordered. {@code same} says that both write one value. */
    void report(LocationOrder.Earlier earlier, int lane, int distance, LocationOrder.Verdict verdict, boolean same) {
        if (checked.stage().shader().lowered().stage() == SpvExecutionModelVertex
                && earlier.run().describe(earlier.lane()).equals(checked.describe(lane))) {
            // A vertex may be shaded more than once, whatever the shader does.
            return;
        }
        AccessSite first = earlier.site();
        Severity severity = same ? Severity.WARNING : Severity.ERROR;
        checked.report(cause(first, lane, same), 1, () -> {
            String who = checked.describe(lane) + " " + site.form().verb + " " + subject.element(lane);
            String whom = earlier.run().stage() == checked.run().stage()
                    ? checked.other(distance)
                    : "another stage of the draw";
            Finding finding = Finding.of(
                            Kind.DATA_RACE,
                            severity,
                            site.origin().location(),
                            who + message(first, whom, verdict, same))
                    .withHelp(
                            same ? "let one invocation write it, or use an atomic" : help(earlier, distance, verdict));
            Fault.Participant other = earlier.run().participant(first.form().verb, earlier.lane());

            return new Fault(finding, List.of(checked.participant(site.form().verb, lane), other))
                    .at(site.origin())
                    .withRelated(
                            first.origin(),
                            first.form().participle + " here by " + other.description()
                                    + (isAliased(first) && first.binding() != null
                                            ? ", through " + first.binding() + ", which is the same memory"
                                            : ""))
                    .withBinding(subject.binding(lane));
        });
    }

    /** Two accesses through different bindings are one race, whichever comes first. */
    private Cause cause(AccessSite first, int lane, boolean same) {
        return causes.computeIfAbsent(first, _ -> {
            String variable = isAliased(first) ? "" : subject.variable(lane);
            return new Cause[] {
                new Cause(Kind.DATA_RACE, Severity.ERROR, variable, site.origin(), first.origin()),
                new Cause(Kind.DATA_RACE, Severity.WARNING, variable, site.origin(), first.origin())
            };
        })[same ? 1 : 0];
    }

    private boolean isAliased(AccessSite first) {
        return !Objects.equals(first.binding(), site.binding());
    }

    private String message(AccessSite first, String whom, LocationOrder.Verdict verdict, boolean same) {
        if (same) {
            return ", and " + whom + " writes the same value with nothing to order them";
        }
        if (site.atomic() && first.atomic()) {
            return ", and so does " + whom
                    + (site.width() == first.width()
                            ? ", but an atomic's scope leaves the other out"
                            : ", but the two atomics differ in width");
        }
        String which = ", which " + whom + " " + first.form().verb;
        String after = " after " + whom + " wrote it, but ";
        return switch (verdict) {
            case NOT_ACQUIRED -> which + " and releases, but nothing acquires it here";
            case PRIVATE -> which + ", and barriers and atomics do not order private accesses";
            case NOT_AVAILABLE, NOT_VISIBLE -> {
                if (site.form() == AccessSite.Form.SAMPLE) {
                    yield after + "a sampler need not see writes of the same command";
                }
                if (!vulkanModel) {
                    yield after + "the memory is not coherent, so a cache may hide the write";
                }
                yield after + "nothing makes the write "
                        + (verdict == LocationOrder.Verdict.NOT_VISIBLE ? "visible here" : "available");
            }
            default -> which + ", and nothing orders the two";
        };
    }

    private String help(LocationOrder.Earlier earlier, int distance, LocationOrder.Verdict verdict) {
        AccessSite first = earlier.site();
        String scope = distance == Scope.DEVICE ? "device" : "workgroup";
        if (site.form() == AccessSite.Form.ATTACHMENT_WRITE || first.form() == AccessSite.Form.ATTACHMENT_WRITE) {
            return "this is a feedback loop: read a copy of the image, or read the fragment's own pixel through an input attachment";
        }
        if (site.form() == AccessSite.Form.SAMPLE || first.form() == AccessSite.Form.SAMPLE) {
            return "sample one image or level and write another, and swap them between commands";
        }
        if (site.atomic() && first.atomic()) {
            return site.width() == first.width()
                    ? "give both atomics " + scope + " scope"
                    : "use one width for all atomics on these bytes";
        }
        if (earlier.run().stage() != checked.run().stage()) {
            return "the stages of a draw run side by side: pass the value as an output, or split the draw with a pipeline barrier";
        }
        return switch (verdict) {
            case NOT_ACQUIRED -> "acquire at " + scope + " scope, with " + semantics() + " among the storage semantics";
            case PRIVATE ->
                "declare it `" + scope
                        + "coherent`, or `nonprivate` with gl_SemanticsMakeAvailable and gl_SemanticsMakeVisible";
            case NOT_AVAILABLE, NOT_VISIBLE ->
                vulkanModel
                        ? "declare it `" + scope + "coherent`, or add "
                                + (verdict == LocationOrder.Verdict.NOT_VISIBLE
                                        ? "gl_SemanticsMakeVisible to the acquire"
                                        : "gl_SemanticsMakeAvailable to the release")
                        : "declare it `coherent` (HLSL: `globallycoherent`)";
            default -> ordering(first, distance, verdict == LocationOrder.Verdict.NOT_RELEASED);
        };
    }

    private String semantics() {
        return "gl_StorageSemantics"
                + (storage == MemorySemantics.SHARED
                        ? "Shared"
                        : storage == MemorySemantics.IMAGE ? "Image" : "Buffer");
    }

    /** {@code met} says that the invocations have met between the accesses. */
    private String ordering(AccessSite first, int distance, boolean met) {
        String fence = storage == MemorySemantics.IMAGE ? "memoryBarrierImage()" : "memoryBarrierBuffer()";
        if (met && distance < Scope.DEVICE) {
            if (vulkanModel) {
                return "the barrier between them must release and acquire, with " + semantics()
                        + " among its storage semantics";
            }
            return storage == MemorySemantics.SHARED
                    ? "the barrier between them does not cover shared memory: use barrier(), or GroupMemoryBarrierWithGroupSync()"
                    : "barrier() orders only shared memory: each invocation that writes must call " + fence
                            + " before it (HLSL: AllMemoryBarrierWithGroupSync())";
        }
        if (site.update() == AccessSite.Update.BITS && first.update() == AccessSite.Update.BITS) {
            return "each changes some bits, but reads and writes the whole word: use atomicAnd and atomicOr, or let one invocation build each word";
        }
        if (site.update() != AccessSite.Update.NONE
                && first.update() != AccessSite.Update.NONE
                && Cause.key(site.origin()).equals(Cause.key(first.origin()))) {
            return "each reads, changes and writes it, so updates get lost: use an atomic, or give each invocation its own element";
        }
        if (!checked.hasWorkgroups()) {
            return "give each invocation its own element, or use atomics";
        }
        if (distance == Scope.DEVICE) {
            return "no barrier orders workgroups: give each its own elements, use atomics, split the work into two dispatches, or "
                    + (vulkanModel
                            ? "hand over through atomics that release and acquire " + semantics() + " at device scope"
                            : "call " + fence + " before the atomic that hands over");
        }
        if (site.writes() && first.writes() && Cause.key(site.origin()).equals(Cause.key(first.origin()))) {
            return "give each invocation its own element, let one of them write, or use an atomic";
        }
        return "put " + (storage == MemorySemantics.SHARED ? "" : fence + " and ") + "barrier() between them"
                + (distance == Scope.SUBGROUP ? "; the lanes of a subgroup need not run in step either" : "");
    }
}
