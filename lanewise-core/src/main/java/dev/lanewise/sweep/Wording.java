package dev.lanewise.sweep;

import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.stores.DifferingStore;
import dev.lanewise.sweep.suspects.Suspect;
import dev.lanewise.sweep.suspects.Suspects;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Puts a cause into words. */
final class Wording {
    /** How many suspects are named beside the most telling one. */
    static final int MAX_RELATED = 5;

    /** And beside a well-known mistake. */
    private static final int MAX_RELATED_TO_KNOWN = 3;

    private static final String MATRIX_FIX =
            "treat an invocation's own elements alike; where the row or column matters, go through memory with coopMatLoad or coopMatStore, and a barrier";

    private Wording() {}

    static Kind kind(Cause cause, Blame.Trail trail) {
        return switch (cause.nature()) {
            case SUBGROUP_SIZE -> Kind.SUBGROUP_SIZE;
            case LAYOUT, PACKING, ARRANGEMENT -> Kind.LANE_LAYOUT;
            case FILL -> Kind.PARTIAL_SUBGROUP;
            case HELPERS -> Kind.HELPER_INVOCATION;
            case DISCARD ->
                !trail.suspects().isEmpty()
                                && Suspects.isDerivative(
                                        trail.suspects().getFirst().operation())
                        ? Kind.DERIVATIVE
                        : Kind.HELPER_INVOCATION;
            case RECONVERGENCE -> Kind.INACTIVE_LANE;
            case PRECISION -> Kind.PRECISION;
            case ORDER -> Kind.SCHEDULING_ORDER;
        };
    }

    /** {@code what} is that which depends on the axis, such as "the result". */
    static Finding finding(Cause cause, Blame.Trail trail, Severity severity, String what) {
        List<Suspect> suspects = trail.suspects();
        Suspect prime = suspects.isEmpty() ? null : suspects.getFirst();
        DifferingStore store = trail.store();
        SweptShader stage = trail.stage();
        Location location = prime != null
                ? prime.location()
                : store != null
                        ? store.location()
                        : stage != null ? stage.shader().program().origin().location() : Origin.NONE.location();
        String message = what + " depends on " + subject(cause.nature()) + (prime == null ? "" : ": " + prime.why());
        Kind kind = kind(cause, trail);
        Finding finding = Finding.of(kind, severity, location, message);
        for (Suspect other : suspects.stream()
                .skip(1)
                .limit(prime != null && prime.fix() != null ? MAX_RELATED_TO_KNOWN : MAX_RELATED)
                .sorted(Comparator.comparingInt(suspect -> suspect.location().line()))
                .toList()) {
            finding = finding.withRelated(other.location(), other.why());
        }
        if (store != null) {
            finding = finding.withRelated(
                    store.location(),
                    "the first store that differs: " + store.message() + " with "
                            + cause.axis().flag(cause.passing()));
        }
        return finding.withDevice(cause.failing().flags())
                .withHelp(
                        prime != null && prime.fix() != null
                                ? prime.fix()
                                : cause.axis() == Axis.ARRANGEMENT ? MATRIX_FIX : fix(kind));
    }

    /** Returns the short form, for an axis on which a line that is already blamed fails too. */
    static Finding also(Cause cause, Blame.Trail trail, Finding full) {
        String why = trail.suspects().isEmpty()
                ? ""
                : ": " + trail.suspects().getFirst().why();
        String message = "it also depends on " + subject(cause.nature()) + why;
        return Finding.of(full.kind(), Severity.NOTE, full.location(), message)
                .withDevice(cause.failing().flags());
    }

    /** Says that no half-filled device is needed to see a mistake about full subgroups. */
    static Finding unfilled(Cause cause, Finding full) {
        String message = "the workgroup alone leaves lanes empty where subgroups have "
                + cause.failing().subgroupSize();
        return Finding.of(Kind.SUBGROUP_SIZE, Severity.NOTE, full.location(), message)
                .withDevice(cause.failing().flags());
    }

    static Finding unordered(List<String> names, Location location) {
        String list = names.stream().map(name -> "`" + name + "`").collect(Collectors.joining(", "));
        return Finding.of(
                Kind.SCHEDULING_ORDER,
                Severity.NOTE,
                location,
                list + (names.size() == 1 ? " changes" : " change")
                        + " with the order of scheduling alone, as an append buffer does, so no axis is blamed for that");
    }

    private static String subject(Axis axis) {
        return switch (axis) {
            case SUBGROUP_SIZE -> "the subgroup size";
            case LAYOUT -> "which invocation gets which lane";
            case FILL -> "subgroups being full";
            case HELPERS -> "whether helpers take part in subgroup operations";
            case DISCARD -> "whether a discarded invocation goes on as a helper";
            case PACKING -> "which quads share a subgroup";
            case ARRANGEMENT -> "which invocation holds which element of a cooperative matrix";
            case RECONVERGENCE -> "lanes running together again after a branch";
            case PRECISION -> "what a GPU may do to floats";
            case ORDER -> "the order in which workgroups and subgroups run";
        };
    }

    private static String fix(Kind kind) {
        return switch (kind) {
            case SUBGROUP_SIZE -> "work from gl_SubgroupSize and gl_NumSubgroups, or require the size in the pipeline";
            case LANE_LAYOUT ->
                "choose each invocation's work from gl_SubgroupID and gl_SubgroupInvocationID, or test with subgroupAllEqual what the lanes must have in common";
            case PARTIAL_SUBGROUP ->
                "count and number the lanes that are there from subgroupBallot(true); a compute pipeline can also require full subgroups";
            case HELPER_INVOCATION ->
                "leave helpers out with gl_HelperInvocation, both of what is combined and of who writes it";
            case INACTIVE_LANE -> "declare [[maximally_reconverges]], or keep the operation in uniform control flow";
            case PRECISION -> "allow for it, or rule it out with highp, `precise` or float controls";
            case DERIVATIVE -> "take derivatives and sample before the discard, or use demote in its place";
            default -> "Vulkan promises no order: sort the result, or make each element's place independent of it";
        };
    }
}
