package dev.lanewise.cli.generate;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.NumberType;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.run.Job;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Chooses the dispatches to try, from the ids that a shader reads and the bounds that it compares them with. */
final class Extents {
    /** A bound that asks for more invocations than this is not reached. */
    private static final int MAX_INVOCATIONS = 1 << 16;

    private static final int COMPETING_GROUPS = 4;

    private final Job given;
    private final ShaderInterface shader;
    private final Dim3 workgroup;

    Extents(Job given) {
        this.given = given;
        this.shader = given.shader();
        this.workgroup = given.prepared().lowered().workgroupSize();
    }

    /** Returns them from the smallest on, so that a fault shows with as little made up as it can. */
    List<Extent> choose(boolean hasCounts) {
        Set<Extent> extents = new LinkedHashSet<>();
        Dim3 bounds = Extent.map(this::bound);
        if (given.groups() != null || !given.prepared().isCompute()) {
            extents.add(Extent.whole(Objects.requireNonNullElse(given.groups(), Dim3.ONE), workgroup));
        } else {
            extents.add(Extent.whole(Dim3.ONE, workgroup));
            Dim3 two = Extent.map(
                    axis -> isUsed(axis) && (bounds.get(axis) == 0 || bounds.get(axis) > workgroup.get(axis)) ? 2 : 1);
            extents.add(Extent.whole(two, workgroup));
        }
        Extent largest = List.copyOf(extents).getLast();
        if (given.groups() == null && given.prepared().isCompute() && bounds.equals(Dim3.ZERO) && takesTurns()) {
            extents.add(Extent.whole(new Dim3(2, 1, 1), workgroup));
            extents.add(Extent.whole(new Dim3(COMPETING_GROUPS, 1, 1), workgroup));
        }
        if (hasCounts) {
            extents.add(largest.roughened(workgroup));
        }
        if (given.groups() == null && given.prepared().isCompute() && !bounds.equals(Dim3.ZERO)) {
            Extent bounded = Extent.covering(
                    Extent.map(axis -> bounds.get(axis) > 0
                            ? bounds.get(axis)
                            : largest.items().get(axis)),
                    workgroup);
            if ((double) bounded.items().x()
                            * bounded.items().y()
                            * bounded.items().z()
                    <= MAX_INVOCATIONS) {
                extents.add(bounded);
            }
        }
        return List.copyOf(extents);
    }

    /** Returns whether what an atomic gives decides a branch, as with tickets and locks, for which workgroups compete. */
    private boolean takesTurns() {
        return shader.used().stream()
                .filter(resource -> shader.accesses(resource).contains(InputFlow.Access.SYNCHRONIZE))
                .flatMap(resource -> shader.sources(resource).stream())
                .anyMatch(source -> source.isUsedAs(Source.Use.BRANCH));
    }

    private boolean isUsed(int axis) {
        return shader.sources(null).stream().anyMatch(id -> isGridId(id) && id.place() == axis && id.isUsed());
    }

    static boolean isGridId(Source source) {
        return source.kind() == Source.Kind.GLOBAL_ID || source.kind() == Source.Kind.WORKGROUP_ID;
    }

    /** Returns the one axis whose ids a source limits, or -1. */
    static int axisOf(Source source) {
        List<Integer> axes = source.limits().stream()
                .filter(Extents::isGridId)
                .map(Source::place)
                .distinct()
                .toList();
        return axes.size() == 1 ? axes.getFirst() : -1;
    }

    /** Returns whether a source is compared with workgroups' ids, and not with invocations'. */
    static boolean countsGroups(Source source) {
        return axisOf(source) >= 0
                && source.limits().stream()
                        .noneMatch(id -> id.kind() == Source.Kind.GLOBAL_ID || id.kind() == Source.Kind.LOCAL_ID);
    }

    /** Returns how many invocations along an axis the code or the user's values call for, or 0. */
    private int bound(int axis) {
        long bound = 0;
        for (Source id : shader.sources(null)) {
            if (id.kind() == Source.Kind.GLOBAL_ID
                    && id.place() == axis
                    && !id.bounds().isEmpty()) {
                bound = id.bounds().last() >= workgroup.get(axis) ? id.bounds().last() : 0;
            }
        }
        Resource push = shader.pushBlock();
        Storage pushed = given.resources().push();
        if (push != null && pushed != null) {
            bound = Math.max(bound, countIn(push, pushed, axis));
        }
        long elements = 0;
        for (Bound buffer : given.resources().all()) {
            Resource resource = buffer.resource();
            if (resource != null && resource.isBuffer()) {
                bound = Math.max(bound, countIn(resource, buffer.storage(), axis));
                elements = Math.max(
                        elements,
                        Member.of(buffer.slots()).elementsIn(buffer.storage().size()));
            }
        }
        boolean linear = axis == 0 && isUsed(0) && !isUsed(1) && !isUsed(2);
        return (int) Math.min(bound == 0 && linear ? elements : bound, Integer.MAX_VALUE);
    }

    private long countIn(Resource block, Storage values, int axis) {
        long count = 0;
        for (Member scalar : Member.of(Slots.of(block.shape())).scalars()) {
            NumberType type = scalar.slots().type();
            for (Source read : shader.sources(block, scalar)) {
                if (axisOf(read) == axis && type != null && !type.isFloat() && scalar.end() <= values.size()) {
                    long value = values.get((int) scalar.offset(), type.bytes());
                    count = Math.max(
                            count,
                            Math.clamp(value, 0, Integer.MAX_VALUE)
                                    * (countsGroups(read) ? (long) workgroup.get(axis) : 1));
                }
            }
        }
        return count;
    }
}
