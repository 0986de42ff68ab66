package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.FloatType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.StructType;
import java.util.ArrayList;
import java.util.List;

/** Fills an input variable from built-ins and attributes when the invocation starts. */
final class Inputs {
    private final Context context;

    /** The location of the next attribute. */
    private int location;

    Inputs(Context context) {
        this.context = context;
    }

    void fill(int id, Pointer variable) {
        SpirvModule module = context.module();
        TypeLayout layout = variable.layout();
        context.spend(layout.cells().size());
        List<Value> values = new ArrayList<>();
        location = module.decorationValue(id, SpvDecorationLocation, 0);
        read(id, Decoration.WHOLE, layout, values);
        Accesses.store(context, variable, values.toArray(new Value[0]), Coherence.PLAIN);
    }

    /** Reads a variable, or a member of a structure, as its decorations say. */
    private void read(int id, int member, TypeLayout layout, List<Value> values) {
        SpirvModule module = context.module();
        Decoration builtIn = module.memberDecoration(id, member, SpvDecorationBuiltIn);
        if (builtIn != null) {
            context.variables().usesBuiltIn(builtIn.value());
            builtIn(builtIn.value(), layout.cells(), values);
        } else {
            location = module.memberDecorationValue(id, member, SpvDecorationLocation, location);
            attribute(layout, module.memberDecorationValue(id, member, SpvDecorationComponent, 0) & 3, values);
        }
    }

    private void builtIn(int builtIn, List<TypeLayout.Cell> cells, List<Value> values) {
        for (int n = 0; n < cells.size(); n++) {
            Type type = cells.get(n).type();
            values.add(
                    switch (builtIn) {
                        case SpvBuiltInSubgroupEqMask,
                                SpvBuiltInSubgroupGeMask,
                                SpvBuiltInSubgroupGtMask,
                                SpvBuiltInSubgroupLeMask,
                                SpvBuiltInSubgroupLtMask ->
                            type == Type.I64
                                    ? context.op(
                                            Op.LPACK,
                                            Ballots.mask(context, builtIn, 0),
                                            Ballots.mask(context, builtIn, 1))
                                    : Ballots.mask(context, builtIn, n);
                        case SpvBuiltInWorkgroupSize ->
                            Constant.i32(context.variables().workgroup().size().get(n));
                        case SpvBuiltInDeviceIndex -> Constant.ZERO;
                        default -> context.builder().value(new Input.BuiltIn(builtIn, n), type);
                    });
        }
    }

    private void attribute(TypeLayout layout, int first, List<Value> values) {
        context.spend(1);
        SpirvType type = layout.type();
        if (layout.scalars() == 0) {
            return;
        }
        if (type instanceof StructType) {
            for (int n = 0; n < layout.members().size(); n++) {
                read(type.id(), n, layout.members().get(n).layout(), values);
            }
        } else if (type instanceof ArrayType || type instanceof MatrixType) {
            for (int n = 0; n < layout.length(); n++) {
                attribute(layout.element(), first, values);
            }
        } else {
            int component = first;
            for (TypeLayout.Cell cell : layout.cells()) {
                values.add(scalar(Ints.scalarOf(type), cell.type(), component));
                component += cell.width() / 4;
            }
            location += (component + 3) / 4;
        }
    }

    /** Floats of up to 32 bits arrive as {@code F32}; everything else as words. */
    private Value scalar(SpirvType type, Type held, int component) {
        if (held.width() == 8) {
            Value bits = context.op(Op.LPACK, word(component, Type.I32), word(component + 1, Type.I32));
            return held == Type.F64 ? context.op(Op.BITS_TO_D, bits) : bits;
        }
        return type instanceof FloatType
                ? Floats.of(context, type).close(word(component, Type.F32))
                : Ints.of(context, type).wrap(word(component, Type.I32));
    }

    private Value word(int component, Type type) {
        return context.builder().value(new Input.Attribute(location + component / 4, component % 4), type);
    }
}
