package dev.lanewise.lower.subgroup;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.memory.AccessChains;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.lower.memory.Qualifiers;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One load or store of a cooperative matrix. Its memory is a series of <i>lines</i>, rows or columns, a stride apart. The
 * type that the pointer points to only gives that stride its unit, and the elements lie in its bytes whatever their own.
 */
final class MatrixAccess {
    /** Vulkan asks that pointers and strides be aligned to this, or to a whole line if that is shorter. */
    private static final int ALIGNMENT = 16;

    private final Context context;
    private final MatrixLayout layout;
    private final Pointer pointer;
    private final AccessChains.@Nullable Element start;
    private final boolean columnMajor;
    private final Value stride;
    private final Coherence coherence;
    private final Type type;

    /** The bytes of an element, of what the pointer points to, and of each scalar of that. */
    private final int elementBytes;

    private final int pointeeBytes;
    private final int scalarBytes;

    /** Whether those scalars are narrow and take a word each, as in workgroup memory without an explicit layout. */
    private final boolean padded;

    /** {@code at} is the operand that gives the order; the stride and the memory operands follow. */
    private MatrixAccess(Context context, SpirvInstruction in, SpirvType matrix, int at) {
        this.context = context;
        this.layout = context.matrices().layout(matrix);
        this.pointer = context.pointer(in.operand(0));
        int storageClass = pointer.storageClass();
        if (storageClass != SpvStorageClassWorkgroup
                && storageClass != SpvStorageClassStorageBuffer
                && storageClass != SpvStorageClassUniform
                && !pointer.physical()) {
            throw context.invalid("points to neither a storage buffer nor workgroup memory");
        }
        int order = context.constant(in.operand(at));
        if (order != SpvCooperativeMatrixLayoutRowMajorKHR && order != SpvCooperativeMatrixLayoutColumnMajorKHR) {
            throw context.unsupported("cooperative matrices that are neither row-major nor column-major in memory");
        }
        this.columnMajor = order == SpvCooperativeMatrixLayoutColumnMajorKHR;
        this.stride = context.word(in.operand(at + 1));
        this.coherence = Qualifiers.coherence(context, pointer, in, at + 2, in.typeId() == 0);
        TypeLayout element = context.layouts().of(matrix.id()).element();
        this.type = element.cells().getFirst().type();
        this.elementBytes = Conversions.bitsOf(context, element).bits() / 8;
        boolean typed = context.module().typeOf(in.operand(0)) instanceof PointerType to && to.pointeeId() != 0;
        this.scalarBytes = typed ? Conversions.bitsOf(context, pointer.layout()).bits() / 8 : 1;
        this.pointeeBytes = typed ? scalarBytes * (int) pointer.layout().scalars() : 1;
        this.padded = typed && scalarBytes < 4 && !context.layouts().isExplicit(storageClass);
        this.start = typed ? AccessChains.elementOf(context, in.operand(0)) : null;
    }

    static void load(Context context, SpirvInstruction in) {
        MatrixAccess access = new MatrixAccess(context, in, context.resultType(in), 1);
        access.note("coopMatLoad");
        context.define(in, access.isWhole() ? access.loadWhole() : access.loadElements());
    }

    static void store(Context context, SpirvInstruction in) {
        MatrixAccess access = new MatrixAccess(context, in, context.module().typeOf(in.operand(1)), 2);
        access.note("coopMatStore");
        Value[] values = context.values(in.operand(1));
        if (access.isWhole()) {
            access.storeWhole(values);
        } else {
            access.storeElements(values);
        }
    }

    private void note(String name) {
        Value offset = padded ? times(pointer.offset(context, 4, 0), scalarBytes) : pointer.offset(context, 1, 0);
        int line = elementBytes * (columnMajor ? layout.rows() : layout.columns());
        context.matrices()
                .note(
                        name,
                        Integer.lowestOneBit(line | ALIGNMENT),
                        pointer.handle(context),
                        offset,
                        times(stride, pointeeBytes));
    }

    /** Returns whether one {@link MatrixOperation.Access} will do. */
    private boolean isWhole() {
        return !context.matrices().observed()
                && elementBytes <= 4
                && (!padded || scalarBytes == elementBytes)
                && !coherence.isVolatile();
    }

    private Value[] loadWhole() {
        List<Type> words = Collections.nCopies(layout.length(), Type.I32);
        Value[] values = context.builder()
                .values(new MatrixOperation.Load(layout, width(), columnMajor), words, address())
                .toArray(new Value[0]);
        for (int n = 0; n < values.length; n++) {
            values[n] = Conversions.fromBits(context, values[n], type);
        }
        return values;
    }

    private void storeWhole(Value[] values) {
        List<Value> operands = new ArrayList<>(address());
        for (Value value : values) {
            operands.add(Conversions.toBits(context, value));
        }
        context.builder().values(new MatrixOperation.Store(layout, width(), columnMajor), List.of(), operands);
    }

    /** Copies come from their owners, lest a store to the same place seem to race with the other lanes' loads. */
    private Value[] loadElements() {
        Value[] values = new Value[layout.length()];
        Runnable loads = () -> {
            for (int n = 0; n < values.length; n++) {
                values[n] = loadElement(position(n));
            }
        };
        if (layout.owners() == layout.subgroupSize()) {
            loads.run();
            return values;
        }
        Constant owners = Constant.i32(layout.owners());
        Value lane = SubgroupOperations.lane(context);
        context.builder().branch(context.op(Op.ILT_U, lane, owners), loads, () -> {});
        Value owner = context.op(Op.IREM_U, lane, owners);
        for (int n = 0; n < values.length; n++) {
            values[n] = context.builder()
                    .value(
                            new Subgroup.Shuffle("coopMatLoad", false),
                            type,
                            context.scratch().recall(values[n]),
                            owner);
        }
        return values;
    }

    private Value loadElement(MatrixLayout.Position position) {
        noteBounds(position);
        Value[] pieces = new Value[Math.max(1, padded ? elementBytes / scalarBytes : 1)];
        for (int piece = 0; piece < pieces.length; piece++) {
            pieces[piece] = context.builder()
                    .value(
                            new Operation.Load(width(), coherence),
                            pieces.length > 1 ? Type.I32 : type,
                            pointer.handle(context),
                            index(position, piece));
        }
        return pieces.length == 1
                ? pieces[0]
                : Conversions.fromBits(
                        context, Conversions.regroup(ints(scalarBytes), ints(elementBytes), pieces)[0], type);
    }

    private void storeElements(Value[] values) {
        for (int n = 0; n < values.length; n++) {
            MatrixLayout.Position position = position(n);
            Value value = values[n];
            if (position.owned() instanceof Constant) {
                storeElement(position, value);
            } else {
                context.builder().branch(position.owned(), () -> storeElement(position, value), () -> {});
            }
        }
    }

    private void storeElement(MatrixLayout.Position position, Value value) {
        noteBounds(position);
        Value[] pieces = padded && elementBytes > scalarBytes
                ? Conversions.regroup(ints(elementBytes), ints(scalarBytes), Conversions.toBits(context, value))
                : new Value[] {value};
        Operation.Store store = new Operation.Store(width(), coherence);
        for (int piece = 0; piece < pieces.length; piece++) {
            context.builder().effect(store, pointer.handle(context), index(position, piece), pieces[piece]);
        }
        if (padded && elementBytes < scalarBytes) {
            // The padding is part of the word that a plain load reads, so it must count as written.
            context.builder()
                    .effect(
                            store,
                            pointer.handle(context),
                            plus(index(position, 0), Constant.i32(scalarBytes)),
                            Constant.ZERO);
        }
    }

    private MatrixLayout.Position position(int index) {
        context.spend(1);
        return layout.position(context.builder(), SubgroupOperations.lane(context), index);
    }

    /** Notes the index, in the array that the pointer points into, of an element's last byte. */
    private void noteBounds(MatrixLayout.Position position) {
        if (start != null) {
            start.array().noteBounds(context);
            Value within =
                    over(plus(times(along(position), elementBytes), Constant.i32(elementBytes - 1)), pointeeBytes);
            Value index = plus(plus(context.op(Op.IMUL, line(position), stride), within), start.index());
            context.builder().effect(new Operation.Index(start.array().name()), index, start.length());
        }
    }

    /** Returns the bytes of each access. */
    private int width() {
        return padded && elementBytes >= scalarBytes ? 4 : elementBytes;
    }

    /** Returns the handle, the first index and the step between lines, as {@link MatrixOperation.Access} has them. */
    private List<Value> address() {
        int unit = Math.min(width(), 4);
        int taken = padded ? pointeeBytes / scalarBytes * 4 : pointeeBytes;
        Value step = taken % unit == 0 ? times(stride, taken / unit) : over(times(stride, taken), unit);
        return List.of(pointer.handle(context), pointer.offset(context, unit, 0), step);
    }

    private Value index(MatrixLayout.Position position, int piece) {
        Value along = along(position);
        Value within = !padded
                ? times(along, Math.max(1, elementBytes / 4))
                : elementBytes >= scalarBytes
                        ? plus(times(along, elementBytes / scalarBytes), Constant.i32(piece))
                        : plus(
                                times(over(along, scalarBytes), 4),
                                context.op(Op.IREM_U, along, Constant.i32(scalarBytes)));
        List<Value> address = address();
        Value lines = context.op(Op.IMUL, line(position), address.get(MatrixOperation.Access.STEP));
        return plus(plus(lines, within), address.get(MatrixOperation.Access.FIRST));
    }

    private Value line(MatrixLayout.Position position) {
        return columnMajor ? position.column() : position.row();
    }

    private Value along(MatrixLayout.Position position) {
        return columnMajor ? position.row() : position.column();
    }

    private Ints ints(int bytes) {
        return new Ints(context, 8 * bytes);
    }

    private Value plus(Value a, Value b) {
        return context.op(Op.IADD, a, b);
    }

    private Value times(Value value, int factor) {
        return context.op(Op.IMUL, value, Constant.i32(factor));
    }

    private Value over(Value value, int divisor) {
        return context.op(Op.IDIV_U, value, Constant.i32(divisor));
    }
}
