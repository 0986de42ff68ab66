package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.VoidType;
import java.util.List;

/** Function variables, loads, stores and copies. */
public final class LoadsAndStores {
    /** Larger assignments are of no use in a trace. */
    private static final int MAX_NOTED_SCALARS = 64;

    private LoadsAndStores() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpVariable -> context.variables().defineLocal(in);
            case SpvOpLoad -> {
                Pointer pointer = typed(context, in.operand(0), context.resultType(in));
                context.define(in, load(context, pointer, Qualifiers.coherence(context, pointer, in, 1, false)));
            }
            case SpvOpStore -> {
                if (context.tables().isTable(in.operand(0))) {
                    return true;
                }
                Pointer pointer = typed(context, in.operand(0), context.module().typeOf(in.operand(1)));
                assign(
                        context,
                        pointer,
                        context.values(in.operand(1)),
                        Qualifiers.coherence(context, pointer, in, 2, true));
            }
            case SpvOpCopyMemory -> {
                SpirvType type = copiedType(context, in);
                copy(context, in, typed(context, in.operand(0), type), typed(context, in.operand(1), type), 2);
            }
            case SpvOpCopyMemorySized -> copySized(context, in);
            case SpvOpLifetimeStart, SpvOpLifetimeStop, SpvOpUntypedPrefetchKHR -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Returns the pointer of an access, which gives an untyped one its type. */
    static Pointer typed(Context context, int id, SpirvType accessed) {
        Pointer pointer = context.pointer(id);
        return context.module().typeOf(id) instanceof PointerType type && type.pointeeId() == 0
                ? AccessChains.retyped(context, pointer, accessed)
                : pointer;
    }

    public static Value[] load(Context context, Pointer pointer, Coherence coherence) {
        pointer.noteBounds(context);
        if (pointer.storageClass() == SpvStorageClassUniformConstant) {
            return Descriptors.load(context, pointer);
        }
        List<TypeLayout.Cell> cells = pointer.layout().cells();
        Value handle = pointer.handle(context);
        Value[] values = new Value[cells.size()];
        for (int n = 0; n < values.length; n++) {
            TypeLayout.Cell cell = cells.get(n);
            Operation.Load load = new Operation.Load(cell.width(), coherence);
            values[n] = context.builder()
                    .value(load, cell.type(), handle, pointer.offset(context, load.unit(), cell.offset()));
            context.spend(1 + pointer.terms().size());
        }
        return values;
    }

    /** Stores on the shader's behalf: only where it may write, and with a note for a named variable. */
    public static void assign(Context context, Pointer pointer, Value[] values, Coherence coherence) {
        int storageClass = pointer.storageClass();
        if (storageClass == SpvStorageClassUniformConstant
                || storageClass == SpvStorageClassPushConstant
                || storageClass == SpvStorageClassInput) {
            throw context.invalid("writes to " + Names.STORAGE_CLASS.of(storageClass) + " storage");
        }
        store(context, pointer, values, coherence);
        if (pointer.perInvocation(context)
                && Variables.isAuthors(pointer.name())
                && values.length <= MAX_NOTED_SCALARS) {
            context.builder()
                    .effect(
                            new Operation.Assigned(
                                    pointer.name(), pointer.layout().shape()),
                            values);
        }
    }

    public static void store(Context context, Pointer pointer, Value[] values, Coherence coherence) {
        if (!pointer.layout().holds(values)) {
            throw context.invalid("stores a value of the wrong type");
        }
        pointer.noteBounds(context);
        Value handle = pointer.handle(context);
        for (int n = 0; n < values.length; n++) {
            TypeLayout.Cell cell = pointer.layout().cells().get(n);
            Operation.Store store = new Operation.Store(cell.width(), coherence);
            context.builder().effect(store, handle, pointer.offset(context, store.unit(), cell.offset()), values[n]);
            context.spend(1 + pointer.terms().size());
        }
    }

    private static SpirvType copiedType(Context context, SpirvInstruction in) {
        for (int n = 0; n < 2; n++) {
            if (context.module().typeOf(in.operand(n)) instanceof PointerType type && type.pointeeId() != 0) {
                return context.module().type(type.pointeeId());
            }
        }
        throw context.invalid("has no typed pointer");
    }

    /** One set of memory operands serves both sides; of two, the first is the target's. */
    private static void copy(Context context, SpirvInstruction in, Pointer target, Pointer source, int operands) {
        int second = operands + Qualifiers.length(in.operand(operands, 0));
        Coherence read = Qualifiers.coherence(context, source, in, second < in.count() ? second : operands, false);
        assign(context, target, load(context, source, read), Qualifiers.coherence(context, target, in, operands, true));
    }

    /** Copies in the widest pieces that the size allows, which is how far Vulkan has both sides aligned. */
    private static void copySized(Context context, SpirvInstruction in) {
        if (!(context.word(in.operand(2)) instanceof Constant size)) {
            throw context.unsupported("OpCopyMemorySized with a size that is not constant");
        }
        Pointer target = context.pointer(in.operand(0));
        Pointer source = context.pointer(in.operand(1));
        if (!context.layouts().isExplicit(target.storageClass())
                || !context.layouts().isExplicit(source.storageClass())) {
            throw context.invalid("copies bytes in storage that has no explicit layout");
        }
        int width = Integer.lowestOneBit(size.asInt() | 4);
        TypeLayout piece = TypeLayout.leaf(context, new VoidType(0), TypeLayout.words(1), Type.I32, width, 1);
        for (long at = 0; at < Integer.toUnsignedLong(size.asInt()); at += width) {
            copy(context, in, target.part(piece, at, target.name(), 0), source.part(piece, at, source.name(), 0), 3);
        }
    }
}
