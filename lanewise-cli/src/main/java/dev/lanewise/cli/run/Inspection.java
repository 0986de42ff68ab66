package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.cli.bind.Place;
import dev.lanewise.cli.data.NumberType;
import dev.lanewise.cli.output.Json;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Resource;
import dev.lanewise.lower.SpecConstant;
import dev.lanewise.spirv.Names;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one entry point takes and uses, for {@code inspect}. */
public record Inspection(Lowered shader) {
    /** Past this many lines of a block, the structs inside it are no longer opened. */
    private static final int MAX_MEMBERS = 1000;

    /** {@code path} and {@code offset} start at the block. */
    private record Member(String path, int offset, String type) {}

    public Object json() {
        Map<String, @Nullable Object> json =
                Json.object("name", shader.entryPoint().name(), "stage", stage());
        json.put("workgroup_size", hasWorkgroup() ? shader.workgroupSize() : null);
        json.put("shared_bytes", sharedBytes());
        json.put("built_ins", builtIns());
        json.put("bindings", resources().stream().map(Inspection::json).toList());
        json.put("push_constants", shader.pushConstants() == null ? null : block(shader.pushConstants()));
        json.put(
                "constants",
                shader.constants().stream()
                        .map(constant -> Json.object(
                                "id",
                                constant.id(),
                                "name",
                                constant.name(),
                                "type",
                                type(constant.type()),
                                "value",
                                constant.text()))
                        .toList());
        return json;
    }

    private static Object json(Resource resource) {
        Map<String, @Nullable Object> json = Json.object("set", resource.set(), "binding", resource.binding());
        json.putAll(Json.object("kind", kind(resource), "count", resource.count(), "read_only", resource.readOnly()));
        json.putAll(resource.isBuffer() ? block(resource) : Json.object("name", resource.name()));
        return json;
    }

    private static Map<String, @Nullable Object> block(Resource resource) {
        List<?> members = members(resource).stream()
                .map(member -> Json.object("name", member.path(), "offset", member.offset(), "type", member.type()))
                .toList();
        return Json.object(
                "name", resource.name(), "block", resource.blockName(), "bytes", resource.size(), "members", members);
    }

    public void print(PrintWriter out) {
        out.println("  entry point " + Ink.escape(shader.entryPoint().name()) + " (" + stage() + ")");
        if (hasWorkgroup()) {
            String size =
                    shader.workgroupSize().x() + " x " + shader.workgroupSize().y() + " x "
                            + shader.workgroupSize().z();
            out.println("    workgroup " + size + (sharedBytes() == 0 ? "" : ", " + sharedBytes() + " bytes shared"));
        }
        if (!shader.builtIns().isEmpty()) {
            out.println("    built-ins " + String.join(", ", builtIns()));
        }
        for (Resource resource : resources()) {
            String array = resource.count() == 1 ? "" : "[" + (resource.count() == 0 ? "" : resource.count()) + "]";
            String access = resource.readOnly() && resource.kind().name().startsWith("STORAGE") ? "read-only " : "";
            print(
                    out,
                    new Place(resource.set(), resource.binding(), 0) + array + ": " + access + kind(resource),
                    resource);
        }
        if (shader.pushConstants() != null) {
            print(out, "push constants:", shader.pushConstants());
        }
        for (SpecConstant constant : shader.constants()) {
            String declaration = (type(constant.type()) + " " + Ink.escape(constant.name())).strip();
            out.println("    constant " + constant.id() + ": " + declaration + " = " + constant.text());
        }
    }

    private static void print(PrintWriter out, String heading, Resource resource) {
        String names = (resource.blockName() + " " + resource.name()).strip();
        out.println("    " + Ink.escape(heading + " " + names).strip());
        for (Member member : members(resource)) {
            out.printf(
                    Locale.ROOT,
                    "    %6d  %s: %s%n",
                    member.offset(),
                    Ink.escape(member.path()),
                    Ink.escape(member.type()));
        }
    }

    private static List<Member> members(Resource resource) {
        List<Member> members = new ArrayList<>();
        if (resource.isBuffer() || resource.kind() == Resource.Kind.PUSH_CONSTANT) {
            addMembers(resource.shape(), "", 0, members);
        }
        return members;
    }

    private static void addMembers(Shape shape, String path, int offset, List<Member> members) {
        if (shape instanceof Shape.Sequence sequence) {
            addMembers(sequence.element(), path + "[0]", offset, members);
        } else if (shape instanceof Shape.Struct struct && members.size() < MAX_MEMBERS) {
            for (Shape.Member member : struct.members()) {
                String inner = path.isEmpty() ? member.name() : path + "." + member.name();
                String stride = member.shape() instanceof Shape.Sequence array && array.form() == Shape.Form.ARRAY
                        ? ", stride " + array.stride()
                        : "";
                members.add(new Member(inner, offset + member.offset(), type(member.shape()) + stride));
                addMembers(member.shape(), inner, offset + member.offset(), members);
            }
        }
    }

    /** Spells a type with the names that data takes: {@code f32}, {@code vec3<f32>}, {@code mat4x3<f16>[8]}. */
    private static String type(Shape shape) {
        return switch (shape) {
            case Shape.Scalar scalar ->
                scalar.numeric() == Shape.Numeric.BOOL
                        ? "bool"
                        : NumberType.of(scalar).toString();
            case Shape.Struct struct -> struct.name().isEmpty() ? "struct" : struct.name();
            case Shape.Sequence(Shape.Form form, Shape element, int length, int _) -> {
                String inner = type(element);
                int dimensions = inner.indexOf('[') < 0 ? inner.length() : inner.indexOf('[');
                yield switch (form) {
                    case VECTOR -> "vec" + length + "<" + inner + ">";
                    case MATRIX -> "mat" + length + "x" + inner.substring("vec".length());
                    case ARRAY ->
                        inner.substring(0, dimensions) + "[" + (length == 0 ? "" : length) + "]"
                                + inner.substring(dimensions);
                };
            }
        };
    }

    private List<Resource> resources() {
        return shader.resources().stream()
                .sorted(Comparator.comparingInt(Resource::set).thenComparingInt(Resource::binding))
                .toList();
    }

    private static String kind(Resource resource) {
        return resource.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private String stage() {
        return Names.EXECUTION_MODEL.of(shader.stage());
    }

    private List<String> builtIns() {
        return shader.builtIns().stream().map(Names.BUILT_IN::of).toList();
    }

    /** SPIR-V numbers the stages of the classic graphics pipeline first. */
    private boolean hasWorkgroup() {
        return shader.stage() > SpvExecutionModelFragment;
    }

    private long sharedBytes() {
        return shader.program().memories().stream()
                .filter(memory -> memory.space() == Memory.Simple.WORKGROUP)
                .mapToLong(Memory::size)
                .sum();
    }
}
