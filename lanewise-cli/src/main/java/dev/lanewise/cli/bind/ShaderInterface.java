package dev.lanewise.cli.bind;

import static org.lwjgl.util.spvc.Spv.SpvOpMemberName;
import static org.lwjgl.util.spvc.Spv.SpvOpVariable;

import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.compiler.ShaderFile;
import dev.lanewise.image.Format;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.BlockShapes;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.lower.SpecConstant;
import dev.lanewise.lower.Specialization;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.BoundVariable;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the shaders of one pipeline declare and use, and what a user may call it. */
public final class ShaderInterface {
    private final LoadedShader first;
    private final List<Lowered> shaders;
    private final List<Resource> used = new ArrayList<>();
    private final List<InputFlow> flows = new ArrayList<>();
    private @Nullable BlockShapes shapes;

    /** {@code first} is the source of the first of the shaders. */
    public ShaderInterface(LoadedShader first, List<Lowered> shaders) {
        this.first = first;
        this.shaders = shaders;
        shaders.forEach(shader -> used.addAll(shader.resources()));
    }

    public ShaderFile file() {
        return first.file();
    }

    /** Returns the descriptors that the shaders mention. */
    public List<Resource> used() {
        return used;
    }

    public @Nullable Resource pushBlock() {
        return shaders.stream()
                .map(Lowered::pushConstants)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Returns the flow of each shader. It is worked out on first need, which a run with all its inputs never has. */
    public synchronized List<InputFlow> flows() {
        if (flows.isEmpty()) {
            shaders.forEach(shader -> flows.add(new InputFlow(shader)));
        }
        return flows;
    }

    /** Returns what the shaders may do with a resource; with null, with memory behind pointers. */
    public Set<InputFlow.Access> accesses(@Nullable Resource resource) {
        Set<InputFlow.Access> accesses = EnumSet.noneOf(InputFlow.Access.class);
        flows().forEach(flow -> accesses.addAll(flow.accesses(resource)));
        return accesses;
    }

    /** Returns false only if no run can touch a resource. */
    public boolean mayReach(Resource resource) {
        return !accesses(resource).isEmpty() || flows().stream().anyMatch(InputFlow::hasUnknownAccesses);
    }

    /** Returns what the shaders read of a resource; with null, the built-ins and the memory behind pointers. */
    @SuppressWarnings("ReferenceEquality") // Two variables may be declared alike.
    public List<Source> sources(@Nullable Resource resource) {
        return flows().stream()
                .flatMap(flow -> flow.sources().stream())
                .filter(source -> source.resource() == resource)
                .toList();
    }

    /** Returns the reads that may be of one member of a block. */
    public List<Source> sources(Resource block, Member member) {
        return sources(block).stream()
                .filter(source -> source.kind() == Source.Kind.SCALAR
                        ? source.place() >= member.offset() && source.place() < member.end()
                        : source.kind() == Source.Kind.CONTENTS && member.isForm(Shape.Form.ARRAY))
                .toList();
    }

    /** Reads {@code [SET:]BINDING}, an HLSL register, or a name; any perhaps followed by {@code [ELEMENT]}. */
    public Place place(String text, Location option) {
        String base = withoutElement(text);
        int element =
                base.equals(text) ? 0 : number(text.substring(base.length() + 1, text.length() - 1), text, option);
        BoundVariable variable = variable(base);
        Resource other = variable == null ? named(base) : null;
        int colon = base.indexOf(':');
        if (other != null) {
            return new Place(other.set(), other.binding(), element);
        } else if (variable == null
                && (colon >= 0 || base.isEmpty() || !Character.isJavaIdentifierStart(base.charAt(0)))) {
            int set = colon < 0 ? 0 : number(base.substring(0, colon), text, option);
            return new Place(set, number(base.substring(colon + 1), text, option), element);
        }
        variable = variable == null ? BoundVariable.named(first.module(), base, option) : variable;
        return new Place(variable.set(), variable.binding(), element);
    }

    /** Returns whether a text is a word that no binding is called by. */
    boolean isFreeName(String text) {
        return text.matches("[A-Za-z_]\\w*") && variable(text) == null && named(text) == null;
    }

    private static String withoutElement(String text) {
        return text.endsWith("]") && text.indexOf('[') >= 0 ? text.substring(0, text.indexOf('[')) : text;
    }

    private @Nullable BoundVariable variable(String name) {
        if (BoundVariable.in(first.module()).stream()
                .anyMatch(variable -> variable.names().contains(name))) {
            return BoundVariable.named(first.module(), name, Location.of(name));
        }
        return file().registers().get(name.replaceFirst("^0:", ""));
    }

    private @Nullable Resource named(String name) {
        return used.stream()
                .filter(resource ->
                        !name.isEmpty() && (name.equals(resource.name()) || name.equals(resource.blockName())))
                .findFirst()
                .orElse(null);
    }

    private static int number(String digits, String text, Location option) {
        try {
            return Integer.parseUnsignedInt(digits);
        } catch (NumberFormatException _) {
            throw LanewiseException.input(option, "'" + text + "' is neither [SET:]BINDING nor a block's name");
        }
    }

    /** Returns the descriptors at a place, the one that data most likely is for first. Samplers come last. */
    public List<Resource> at(Place place) {
        List<Resource> here = new ArrayList<>(used.stream().filter(place::holds).toList());
        if (here.size() > 1) {
            here.sort(Comparator.comparing((Resource resource) -> resource.kind() == Resource.Kind.SAMPLER)
                    .thenComparing(resource -> !mayReach(resource)));
        }
        return here;
    }

    /** Returns the block that a name stands for, whether or not the entry point uses it; null if it names no block. */
    public @Nullable Slots blockNamed(String text) {
        BoundVariable wanted = variable(withoutElement(text));
        SpirvModule module = first.module();
        for (SpirvInstruction global : module.globals()) {
            if (wanted != null
                    && global.opcode() == SpvOpVariable
                    && BoundVariable.of(module, global.resultId()).equals(wanted)
                    && module.type(global.typeId()) instanceof SpirvType.PointerType pointer
                    && withoutArrays(module.type(pointer.pointeeId())) instanceof SpirvType.StructType block) {
                return slots(block);
            }
        }
        return null;
    }

    private static SpirvType withoutArrays(SpirvType type) {
        return type instanceof SpirvType.ArrayType array ? withoutArrays(array.element()) : type;
    }

    /** Returns what lies behind a pointer to a type. A pointer to a scalar or a vector is to the first of many. */
    public Slots pointedTo(SpirvType type) {
        Member element = Member.of(slots(type));
        return type instanceof SpirvType.StructType || type instanceof SpirvType.ArrayType
                ? element.slots()
                : Slots.of(new Shape.Sequence(Shape.Form.ARRAY, element.shape(), 0, (int) element.end()));
    }

    private synchronized Slots slots(SpirvType block) {
        if (shapes == null) {
            Lowered shader = shaders.getFirst();
            Specialization values = Specialization.NONE;
            for (SpecConstant constant : shader.constants()) {
                values = values.withBits(constant.id(), constant.bits());
            }
            shapes = new BlockShapes(first.module(), shader.entryPoint(), values);
        }
        return Slots.of(shapes.of(block));
    }

    /** Returns the type that the pointer at an offset of a block leads to, or null if no pointer lies there. */
    public @Nullable SpirvType pointee(SpirvType type, Shape shape, long offset) {
        if (type instanceof SpirvType.StructType struct && shape instanceof Shape.Struct members) {
            int found = -1;
            for (int n = 0; n < members.members().size(); n++) {
                int start = members.members().get(n).offset();
                found = start <= offset
                                && (found < 0
                                        || start > members.members().get(found).offset())
                        ? n
                        : found;
            }
            Shape.Member member = found < 0 ? null : members.members().get(found);
            return member == null
                    ? null
                    : pointee(struct.members().get(found), member.shape(), offset - member.offset());
        } else if (type instanceof SpirvType.ArrayType array && shape instanceof Shape.Sequence elements) {
            return pointee(array.element(), elements.element(), offset % Math.max(1, elements.stride()));
        }
        return type instanceof SpirvType.PointerType pointer && offset == 0 && pointer.pointeeId() != 0
                ? first.module().type(pointer.pointeeId())
                : null;
    }

    /** Returns whether the source has a struct with a member of this name, used or not. */
    boolean declaresMember(String name) {
        SpirvModule module = first.module();
        return module.instructions().stream()
                .anyMatch(in -> in.opcode() == SpvOpMemberName && in.string(2).equals(name));
    }

    boolean declares(Place place) {
        return BoundVariable.in(first.module()).stream()
                .anyMatch(variable -> variable.set() == place.set() && variable.binding() == place.binding());
    }

    /** Returns the name that options and messages use; empty where the module has none. */
    public static String nameOf(Resource resource) {
        return resource.name().isEmpty() ? resource.blockName() : resource.name();
    }

    /** Returns what stands before a member's name to say which uniform block it is of. */
    public static String qualifierOf(Resource block) {
        return nameOf(block).isEmpty() ? "_" + block.set() + "_" + block.binding() : nameOf(block);
    }

    public static boolean takesBuffer(Resource resource) {
        return resource.isBuffer()
                || resource.kind() == Resource.Kind.UNIFORM_TEXEL_BUFFER
                || resource.kind() == Resource.Kind.STORAGE_TEXEL_BUFFER;
    }

    /** Returns the scalars of a block, or the texels of a texel buffer. */
    public static Slots slotsOf(Resource resource) {
        if (resource.isBuffer() || resource.kind() == Resource.Kind.PUSH_CONSTANT) {
            return Slots.of(resource.shape());
        }
        Format format = Images.format(Images.typeOf(resource), "R32");
        return Slots.of(new Shape.Sequence(Shape.Form.ARRAY, Images.texel(format), 0, format.bytes()));
    }
}
