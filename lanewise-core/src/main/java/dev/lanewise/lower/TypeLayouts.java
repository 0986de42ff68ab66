package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Minifloat;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.lower.memory.Qualifiers;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.lower.number.Minifloats;
import dev.lanewise.spirv.Decoration;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvModule;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.BoolType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.FloatType;
import dev.lanewise.spirv.SpirvType.IntType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.OtherType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.SampledImageType;
import dev.lanewise.spirv.SpirvType.StructType;
import dev.lanewise.spirv.SpirvType.VectorType;
import dev.lanewise.spirv.SpirvType.VoidType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lays types out, once each. An explicit layout follows the decorations. Any other is packed, except that a narrow
 * scalar takes a whole word.
 */
public final class TypeLayouts {
    private static final int MAX_COLUMNS = 4;

    /** The decorations that a member hands down to the matrices in it. A stride of 0 is the packed one. */
    private record MatrixOrder(int stride, boolean rowMajor) {
        static final MatrixOrder PACKED = new MatrixOrder(0, false);
    }

    private final Context context;
    private final Map<Integer, TypeLayout> packed = new HashMap<>();
    private final Map<Integer, TypeLayout> explicit = new HashMap<>();

    TypeLayouts(Context context) {
        this.context = context;
    }

    /** Returns the layout of a value, or of a variable without an explicit layout. */
    public TypeLayout of(int typeId) {
        TypeLayout known = packed.get(typeId);
        return known != null ? known : of(context.module().type(typeId), false);
    }

    /** Returns the layout of the value with this id. */
    public TypeLayout ofValue(int id) {
        return of(context.module().typeOf(id).id());
    }

    /** Returns the layout of a type in a storage class. */
    public TypeLayout in(int storageClass, SpirvType type) {
        return of(type, isExplicit(storageClass));
    }

    public boolean isExplicit(int storageClass) {
        return switch (storageClass) {
            case SpvStorageClassUniform,
                    SpvStorageClassStorageBuffer,
                    SpvStorageClassPushConstant,
                    SpvStorageClassPhysicalStorageBuffer -> true;
            case SpvStorageClassWorkgroup -> context.variables().explicitWorkgroup();
            default -> false;
        };
    }

    private TypeLayout of(SpirvType type, boolean decorated) {
        Map<Integer, TypeLayout> cache = decorated ? explicit : packed;
        TypeLayout layout = cache.get(type.id());
        if (layout == null) {
            layout = build(type, decorated, MatrixOrder.PACKED);
            cache.put(type.id(), layout);
        }
        return layout;
    }

    private TypeLayout part(SpirvType type, boolean decorated, MatrixOrder order) {
        return order.stride == 0 || !(type instanceof MatrixType || type instanceof ArrayType)
                ? of(type, decorated)
                : build(type, decorated, order);
    }

    private TypeLayout build(SpirvType type, boolean decorated, MatrixOrder order) {
        context.spend(16);
        if (type instanceof VectorType vector) {
            return vector(vector, decorated, 0);
        }
        if (type instanceof MatrixType matrix) {
            TypeLayout column = vector(matrix.column(), decorated, order.rowMajor ? order.stride : 0);
            long stride = order.rowMajor ? column.element().size() : order.stride > 0 ? order.stride : column.size();
            return TypeLayout.sequence(
                    context, type, Shape.Form.MATRIX, column, count(matrix.count(), MAX_COLUMNS), stride);
        }
        if (type instanceof ArrayType array) {
            TypeLayout element = part(array.element(), decorated, order);
            int declared = decorated ? context.module().decorationValue(type.id(), SpvDecorationArrayStride, 0) : 0;
            long stride = declared != 0 ? Integer.toUnsignedLong(declared) : element.size();
            return TypeLayout.sequence(context, type, Shape.Form.ARRAY, element, length(array), stride);
        }
        if (type instanceof CooperativeMatrixType matrix) {
            TypeLayout component = of(matrix.component(), false);
            if (decorated || !(matrix.component() instanceof IntType || matrix.component() instanceof FloatType)) {
                throw context.invalid("uses a cooperative matrix in a block, or one that is not of numbers");
            }
            return TypeLayout.sequence(
                    context,
                    type,
                    Shape.Form.ARRAY,
                    component,
                    context.matrices().layout(type).length(),
                    component.size());
        }
        return type instanceof StructType struct ? struct(struct, decorated) : leaf(type, decorated);
    }

    /** Returns an array's length, or 0 for a runtime array. */
    public int length(ArrayType array) {
        int length = array.runtime() ? 0 : context.constant(array.lengthId());
        if (length < 0 || length == Integer.MAX_VALUE) {
            throw context.overLimit("an array's length", (Integer.MAX_VALUE - 1) + " elements");
        }
        if (length == 0 && !array.runtime()) {
            throw context.invalid("uses an array of length 0");
        }
        return length;
    }

    private TypeLayout vector(VectorType type, boolean decorated, int stride) {
        TypeLayout component = of(type.component(), decorated);
        if (!(component.shape() instanceof Shape.Scalar)) {
            throw context.invalid("uses a vector of things that are not scalars");
        }
        long step = stride > 0 ? stride : component.size();
        SpirvInstruction source = context.module().definition(type.id());
        int count = source.opcode() == SpvOpTypeVector ? type.count() : context.constant(source.operand(1));
        return TypeLayout.sequence(
                context, type, Shape.Form.VECTOR, component, count(count, Limits.MAX_COMPONENTS), step);
    }

    private int count(int count, int most) {
        if (count < 1 || count > most) {
            throw context.invalid("uses a vector or matrix of " + Integer.toUnsignedString(count) + " parts");
        }
        return count;
    }

    private TypeLayout struct(StructType type, boolean decorated) {
        SpirvModule module = context.module();
        List<TypeLayout.Member> members = new ArrayList<>();
        long end = 0;
        long scalars = 0;
        for (int n = 0; n < type.members().size(); n++) {
            MatrixOrder order = MatrixOrder.PACKED;
            long offset = end;
            if (decorated) {
                int stride = module.memberDecorationValue(type.id(), n, SpvDecorationMatrixStride, 0);
                order = new MatrixOrder(stride, module.memberDecoration(type.id(), n, SpvDecorationRowMajor) != null);
                Decoration declared = module.memberDecoration(type.id(), n, SpvDecorationOffset);
                offset = declared != null ? Integer.toUnsignedLong(declared.value()) : end;
            }
            TypeLayout layout = part(type.members().get(n), decorated, order);
            String name = module.memberName(type.id(), n);
            members.add(new TypeLayout.Member(name, offset, layout, scalars, Qualifiers.of(module, type.id(), n)));
            end = offset + layout.size();
            scalars += layout.scalars();
        }
        return TypeLayout.struct(context, type, members);
    }

    private TypeLayout leaf(SpirvType type, boolean decorated) {
        if (type instanceof IntType integer) {
            int bits = Ints.of(context, type).bits();
            Shape.Numeric numeric = integer.signed() ? Shape.Numeric.SIGNED : Shape.Numeric.UNSIGNED;
            return scalar(type, numeric, bits, bits == 64 ? Type.I64 : Type.I32, decorated);
        }
        if (type instanceof FloatType real) {
            Minifloat format = Minifloats.formatOf(context, real);
            int bits = real.bits();
            Shape.Numeric numeric =
                    format == null ? Shape.Numeric.FLOAT : format.scalar().numeric();
            return scalar(type, numeric, bits, bits == 64 ? Type.F64 : bits == 32 ? Type.F32 : Type.I32, decorated);
        }
        if (type instanceof BoolType) {
            return scalar(type, Shape.Numeric.BOOL, 32, Type.BOOL, decorated);
        }
        if (type instanceof PointerType pointer && pointer.storageClass() == SpvStorageClassPhysicalStorageBuffer) {
            return scalar(type, Shape.Numeric.UNSIGNED, 64, Type.I64, decorated);
        }
        if (type instanceof OtherType other) {
            throw context.unsupported(Names.OPCODE.of(other.opcode()));
        }
        // A pointer is a handle and an offset, a sampled image two handles, and an image or a sampler one.
        int words =
                type instanceof VoidType ? 0 : type instanceof PointerType || type instanceof SampledImageType ? 2 : 1;
        return TypeLayout.leaf(context, type, TypeLayout.words(words), Type.I32, 4, words);
    }

    private TypeLayout scalar(SpirvType type, Shape.Numeric numeric, int bits, Type held, boolean decorated) {
        return TypeLayout.leaf(
                context, type, new Shape.Scalar(numeric, bits), held, decorated ? bits / 8 : held.width(), 1);
    }
}
