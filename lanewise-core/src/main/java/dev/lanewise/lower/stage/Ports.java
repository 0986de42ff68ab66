package dev.lanewise.lower.stage;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Port;
import dev.lanewise.lower.Port.Decorations;
import dev.lanewise.lower.Port.Interpolation;
import dev.lanewise.lower.Port.Sampling;
import dev.lanewise.lower.Port.Slot;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.StructType;
import java.util.ArrayList;
import java.util.List;

/** Gives the words of an input or output variable their locations and components, by Vulkan's "Location Assignment". */
public final class Ports {
    /** The most words in one variable, or in one vertex or primitive of a mesh shader's. */
    private static final int MAX_WORDS = 4096;

    private static final Decorations PLAIN = new Decorations(Interpolation.PERSPECTIVE, Sampling.CENTER, false, 0);

    private final Context context;
    private final Location declared;
    private final int memory;
    private final int stride;
    private final List<Port> ports = new ArrayList<>();
    private int builtIn = Slot.NONE;
    private int location;

    /** The element of a {@code PerVertexKHR} input that is being walked. */
    private int vertex;

    /** The next scalar of a built-in, or the first component of what has a location. */
    private int component;

    private Ports(Context context, Location declared, int memory, int stride) {
        this.context = context;
        this.declared = declared;
        this.memory = memory;
        this.stride = stride;
    }

    /** Returns the ports in the order of the variable's scalars. {@code arrayed} leaves out the outermost array. */
    public static List<Port> of(
            Context context, SpirvInstruction variable, TypeLayout layout, int memory, boolean arrayed) {
        SpirvModule module = context.module();
        Ports walk = new Ports(context, module.location(variable), memory, arrayed ? layout.stride() / 4 : 0);
        TypeLayout own = arrayed ? layout.element() : layout;
        if (own.size() > 4 * MAX_WORDS) {
            throw context.overLimit("an input or output of " + own.size() / 4 + " words", MAX_WORDS + " words");
        }
        walk.decorated(
                variable.resultId(),
                Decoration.WHOLE,
                own,
                0,
                context.memories().get(memory).name(),
                PLAIN);
        return List.copyOf(walk.ports);
    }

    /** Walks a variable, or a member of a structure. */
    private void decorated(int id, int member, TypeLayout layout, long offset, String name, Decorations outer) {
        Interpolation interpolation = outer.interpolation();
        Sampling sampling = outer.sampling();
        boolean perPrimitive = outer.perPrimitive();
        int index = outer.index();
        boolean perVertex = false;
        builtIn = Slot.NONE;
        component = 0;
        for (Decoration decoration : context.module().decorations(id, member)) {
            switch (decoration.kind()) {
                case SpvDecorationBuiltIn -> builtIn = decoration.value();
                case SpvDecorationLocation -> location = decoration.value();
                case SpvDecorationComponent -> component = decoration.value() & 3;
                case SpvDecorationIndex -> index = decoration.value();
                case SpvDecorationFlat -> interpolation = unlessPerVertex(interpolation, Interpolation.FLAT);
                case SpvDecorationNoPerspective ->
                    interpolation = unlessPerVertex(interpolation, Interpolation.NO_PERSPECTIVE);
                case SpvDecorationCentroid -> sampling = Sampling.CENTROID;
                case SpvDecorationSample -> sampling = Sampling.SAMPLE;
                case SpvDecorationPerPrimitiveEXT -> perPrimitive = true;
                case SpvDecorationPerVertexKHR -> perVertex = layout.type() instanceof ArrayType;
                default -> {}
            }
        }
        if (!perVertex) {
            walk(layout, offset, name, new Decorations(interpolation, sampling, perPrimitive, index));
            return;
        }
        // The array of vertices takes no locations of its own.
        Decorations each = new Decorations(Interpolation.PER_VERTEX, sampling, false, 0);
        int firstLocation = location;
        int firstComponent = component;
        for (vertex = 0; vertex < layout.length(); vertex++) {
            location = firstLocation;
            component = firstComponent;
            walk(layout.element(), offset + (long) vertex * layout.stride(), name, each);
        }
        vertex = 0;
    }

    private static Interpolation unlessPerVertex(Interpolation outer, Interpolation declared) {
        return outer == Interpolation.PER_VERTEX ? outer : declared;
    }

    private void walk(TypeLayout layout, long offset, String name, Decorations decorations) {
        context.spend(1);
        if (layout.scalars() == 0) {
            return;
        }
        if (layout.type() instanceof StructType type) {
            for (int n = 0; n < layout.members().size(); n++) {
                TypeLayout.Member member = layout.members().get(n);
                String inner = member.name().isEmpty() ? name : member.name();
                decorated(type.id(), n, member.layout(), offset + member.offset(), inner, decorations);
            }
        } else if (layout.type() instanceof ArrayType || layout.type() instanceof MatrixType) {
            for (int n = 0; n < layout.length(); n++) {
                walk(layout.element(), offset + (long) n * layout.stride(), name, decorations);
            }
        } else if ((layout.isSequence() ? layout.element() : layout).shape() instanceof Shape.Scalar scalar) {
            int words = (int) (layout.size() / 4);
            for (int n = 0; n < words; n++) {
                int place = component + n;
                Slot slot = builtIn == Slot.NONE
                        ? Slot.at(location + place / 4, place % 4 + 4 * vertex)
                        : Slot.ofBuiltIn(builtIn, place);
                ports.add(new Port(name, declared, slot, scalar, decorations, memory, (int) (offset / 4) + n, stride));
            }
            if (builtIn == Slot.NONE) {
                location += (component + words + 3) / 4;
            } else {
                component += words;
            }
        } else {
            throw context.invalid("has an input or output that is not made of numbers");
        }
    }
}
