package dev.lanewise.cli.generate;

import static org.lwjgl.util.spvc.Spv.SpvDim3D;
import static org.lwjgl.util.spvc.Spv.SpvDimCube;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Images;
import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.cli.run.Job;
import dev.lanewise.cli.run.MissingInputs;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a job lacks, and the options that supply it for a given extent. */
final class Blanks {
    /** The elements that an array of descriptors gets at most. */
    private static final int MAX_DESCRIPTORS = 16;

    /** How far pointers in buffers are followed, as they may go round in a circle. */
    private static final int MAX_POINTER_DEPTH = 2;

    private static final int MAX_POINTERS = 64;
    private static final int FRAGMENT_IMAGE = 32;

    final List<Blank> resources = new ArrayList<>();
    private final Job given;
    private final ShaderInterface shader;

    /** The numbers and pointers of the push constants and of each uniform block. */
    private final List<Blank> constants = new ArrayList<>();

    private int pointers;

    Blanks(Job given, MissingInputs missing) {
        this.given = given;
        this.shader = given.shader();
        Map<Resource, List<Member>> unset = new LinkedHashMap<>();
        missing.members()
                .forEach(one -> unset.computeIfAbsent(one.block(), _ -> new ArrayList<>())
                        .addAll(one.member().scalars()));
        for (Bound bound : missing.descriptors()) {
            Resource resource = Objects.requireNonNull(bound.resource());
            if (resource.kind() != Resource.Kind.UNIFORM_BUFFER || resource.count() != 1 || isTable(resource)) {
                add(bound, resource);
                unset.remove(resource);
            }
        }
        unset.forEach(
                (block, scalars) -> constants.add(block("", block, block.type(), Slots.of(block.shape()), scalars, 0)));
    }

    /** A uniform block that is indexed is filled as a buffer is. */
    private boolean isTable(Resource block) {
        return given.resources().standIns().stream().anyMatch(bound -> block.equals(bound.resource()))
                && shader.sources(block).stream().anyMatch(source -> source.kind() != Source.Kind.SCALAR);
    }

    private void add(Bound bound, Resource resource) {
        String target = Objects.requireNonNull(bound.place()).flag();
        Set<InputFlow.Access> accesses = shader.accesses(resource);
        List<Member> header = bound.image() != null
                ? List.of()
                : Member.of(bound.slots()).scalars().stream()
                        .filter(scalar -> !scalar.path().contains("["))
                        .filter(scalar -> !accesses.contains(InputFlow.Access.WRITE) || isCount(resource, scalar))
                        .toList();
        for (int element = 0;
                element < (resource.count() == 0 ? MAX_DESCRIPTORS : Math.min(resource.count(), MAX_DESCRIPTORS));
                element++) {
            String own = element == 0 ? target : target + "[" + element + "]";
            resources.add(
                    bound.image() != null
                            ? new Blank(own, resource, bound.slots(), true, List.of(), List.of())
                            : block(own, resource, resource.type(), bound.slots(), header, 0));
        }
    }

    private boolean isCount(Resource block, Member scalar) {
        return shader.sources(block, scalar).stream().anyMatch(read -> Extents.axisOf(read) >= 0);
    }

    private Blank block(
            String target, @Nullable Resource resource, SpirvType type, Slots slots, List<Member> scalars, int depth) {
        List<Parameter> parameters = new ArrayList<>();
        List<String> addresses = new ArrayList<>();
        for (Member scalar : scalars) {
            List<Source> reads = resource == null ? List.of() : shader.sources(resource, scalar);
            SpirvType pointee = shader.pointee(type, slots.shape(), scalar.offset());
            if (pointee != null && depth < MAX_POINTER_DEPTH && pointers < MAX_POINTERS) {
                String name = scalar.path().replaceAll("\\W+", "_") + "_" + pointers++;
                Slots inner = shader.pointedTo(pointee);
                resources.add(block(name, null, pointee, inner, Member.of(inner).scalars(), depth + 1));
                addresses.add(scalar.path() + "=address:" + name);
            } else if (pointee == null && !reads.isEmpty()) {
                parameters.add(Parameter.of(scalar, reads));
            }
        }
        return new Blank(target, resource, slots, false, parameters, addresses);
    }

    List<Parameter> parameters() {
        return Stream.concat(constants.stream(), resources.stream())
                .flatMap(blank -> blank.parameters().stream())
                .toList();
    }

    /** Returns whether a source's value is made up. */
    boolean supplies(Source source) {
        Resource resource = source.resource();
        return (resource != null || source.kind() == Source.Kind.CONTENTS || source.kind() == Source.Kind.SCALAR)
                && (resources.stream().anyMatch(blank -> blank.views(shader).contains(resource))
                        || parameters().stream()
                                .anyMatch(parameter -> parameter.reads().contains(source)));
    }

    /** Returns whether some count, or some length that the shader asks for, is made up. */
    boolean hasCounts() {
        return parameters().stream().anyMatch(parameter -> parameter.meaning() == Parameter.Meaning.COUNT)
                || resources.stream().anyMatch(this::isMeasured);
    }

    boolean isMeasured(Blank blank) {
        return shader.sources(blank.resource()).stream()
                .anyMatch(source -> source.kind() == Source.Kind.SIZE && source.isUsed());
    }

    /** {@code lengths} has the elements of each buffer by its target, and the least texels of each image by {@link #side}. */
    Inputs inputs(Extent extent, Choice choice, Map<String, Long> lengths) {
        List<String> buffers = new ArrayList<>();
        List<String> images = new ArrayList<>();
        List<String> pushes = new ArrayList<>();
        List<String> uniforms = new ArrayList<>();
        for (Blank blank : resources) {
            if (blank.image()) {
                images.add(spelling(blank) + "=" + (blank.isCleared(shader) ? "" : "varied:")
                        + imageSize(blank, extent, lengths));
            } else {
                String contents = blank.buffer(shader, lengths.getOrDefault(blank.target(), 1L), choice.indices());
                String members = values(blank, "", extent, choice);
                buffers.add(spelling(blank) + "=" + contents + (members.isEmpty() ? "" : "," + members));
            }
        }
        long blocks = shader.used().stream()
                .filter(used -> used.kind() == Resource.Kind.UNIFORM_BUFFER)
                .count();
        for (Blank blank : constants) {
            Resource block = Objects.requireNonNull(blank.resource());
            boolean push = block.kind() == Resource.Kind.PUSH_CONSTANT;
            String values =
                    values(blank, push || blocks == 1 ? "" : ShaderInterface.qualifierOf(block) + ".", extent, choice);
            if (!values.isEmpty()) {
                (push ? pushes : uniforms).add(values);
            }
        }
        return new Inputs(buffers, images, pushes, uniforms);
    }

    /** Returns a binding's name if that says the same as its number. */
    private String spelling(Blank blank) {
        Resource resource = blank.resource();
        String name = resource == null ? "" : ShaderInterface.nameOf(resource);
        boolean plain = resource != null
                && resource.count() == 1
                && name.matches("[A-Za-z_]\\w*")
                && blank.views(shader).size() == 1;
        return plain && shader.place(name, Location.of(name)).flag().equals(blank.target()) ? name : blank.target();
    }

    /** Gives a vector, matrix or array as one list where all its scalars need a value. */
    private String values(Blank blank, String prefix, Extent extent, Choice choice) {
        Dim3 workgroup = given.prepared().lowered().workgroupSize();
        Map<String, String> numbers = new HashMap<>();
        for (Parameter parameter : blank.parameters()) {
            numbers.put(
                    parameter.member().path(), parameter.value(extent, workgroup, choice.turn(), choice.mostCount()));
        }
        List<String> values = new ArrayList<>();
        for (Member leaf : Member.of(blank.slots()).leaves()) {
            List<String> paths = leaf.scalars().stream().map(Member::path).toList();
            if (numbers.keySet().containsAll(paths)
                    && paths.size() == leaf.slots().count()) {
                values.add(leaf.path() + "=" + paths.stream().map(numbers::get).collect(Collectors.joining(",")));
            } else {
                paths.stream().filter(numbers::containsKey).forEach(path -> values.add(path + "=" + numbers.get(path)));
            }
        }
        values.addAll(blank.pointers());
        return values.stream().map(value -> prefix + value).collect(Collectors.joining(","));
    }

    static String side(String target, int axis) {
        return target + " " + axis;
    }

    /** An image has a texel for each invocation that has work, so it is ragged where the counts are. */
    private String imageSize(Blank blank, Extent extent, Map<String, Long> lengths) {
        SpirvType.ImageType type = Images.typeOf(Objects.requireNonNull(blank.resource()));
        Dim3 least = given.prepared().isCompute() ? extent.items() : new Dim3(FRAGMENT_IMAGE, FRAGMENT_IMAGE, 1);
        Dim3 size = Extent.map(axis ->
                (int) Math.max(least.get(axis), lengths.getOrDefault(side(blank.target(), axis), 0L)));
        if (type != null && type.dim() == SpvDimCube) {
            return size.x() + "x" + size.x();
        }
        return size.x() + "x" + size.y()
                + (size.z() > 1 && type != null && (type.arrayed() || type.dim() == SpvDim3D) ? "x" + size.z() : "");
    }

    /**
     * What is left open once the extent is chosen.
     *
     * @param turn which case each mode takes
     */
    record Choice(Blank.Indices indices, int mostCount, int turn) {}
}
