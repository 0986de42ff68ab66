package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.PointerType;
import dev.lanewise.spirv.SpirvType.VoidType;
import java.util.ArrayList;
import java.util.List;

/**
 * A place in a memory: a handle, plus constant bytes, plus a sum of scaled indices.
 *
 * @param layout of what it points to
 * @param base the handle, or for a physical pointer the {@code I64} address that it started from
 * @param name spells the place as the source does, such as {@code lights.all[].colour}
 * @param bounds the indices on the way here that may be out of range
 * @param arrays how many levels of descriptor array are still to be indexed
 */
public record Pointer(
        int storageClass,
        TypeLayout layout,
        Value base,
        long bytes,
        List<Term> terms,
        String name,
        int qualifiers,
        List<Bound> bounds,
        int arrays) {
    /** A signed {@code I32} that counts steps of {@code stride} bytes. */
    record Term(Value index, int stride) {}

    /** An index into a sequence that has this name. */
    public record Bound(String name, Value index, Value length) {}

    /** Returns a pointer to the start of a memory. */
    static Pointer to(int storageClass, TypeLayout layout, Value base, String name, int qualifiers, int arrays) {
        return new Pointer(storageClass, layout, base, 0, List.of(), name, qualifiers, List.of(), arrays);
    }

    /** Returns the pointer that is held in a value. An untyped one points to nothing until an access gives it a type. */
    public static Pointer fromValues(Context context, PointerType type, Value[] values) {
        if (!context.layouts().of(type.id()).holds(values)) {
            throw context.invalid("uses a pointer of the wrong type");
        }
        SpirvType pointee =
                type.pointeeId() == 0 ? new VoidType(0) : context.module().type(type.pointeeId());
        TypeLayout layout = context.layouts().in(type.storageClass(), pointee);
        Pointer start = to(
                type.storageClass(),
                layout,
                values[0],
                context.module().name(pointee.id()),
                0,
                Descriptors.arrays(context, type.storageClass(), pointee));
        return start.physical() ? start : start.plus(values[1], 1);
    }

    /** Returns the pointer as a value: an address, or a handle and an offset in bytes. */
    public Value[] toValues(Context context) {
        if (!physical()) {
            return new Value[] {base, offset(context, 1, 0)};
        }
        Value address = base;
        for (Term term : terms) {
            Value step = context.op(Op.LMUL, context.op(Op.I_TO_L_S, term.index), Constant.i64(term.stride));
            address = context.op(Op.LADD, address, step);
        }
        return new Value[] {context.op(Op.LADD, address, Constant.i64(bytes))};
    }

    public boolean physical() {
        return storageClass == SpvStorageClassPhysicalStorageBuffer;
    }

    boolean perWorkgroup(Context context) {
        return storageClass == SpvStorageClassWorkgroup
                || storageClass == SpvStorageClassTaskPayloadWorkgroupEXT
                || (storageClass == SpvStorageClassOutput && !perInvocation(context));
    }

    boolean perInvocation(Context context) {
        return storageClass == SpvStorageClassFunction
                || storageClass == SpvStorageClassPrivate
                || storageClass == SpvStorageClassInput
                || (storageClass == SpvStorageClassOutput && context.variables().outputSpace() == Memory.Simple.OUTPUT);
    }

    /** Returns the handle for an access. */
    public Value handle(Context context) {
        if (physical()) {
            Value page = context.op(Op.LSHR_U, toValues(context)[0], Constant.i32(AddressSpace.PAGE_SHIFT));
            Value capped = context.op(Op.LLOW, context.op(Op.LMIN_U, page, Constant.i64(AddressSpace.PAGES)));
            return withElement(context, Constant.i32(context.memories().deviceAddress()), capped);
        }
        if (!(base instanceof Constant) && perInvocation(context)) {
            throw context.unsupported("a variable pointer into " + Names.STORAGE_CLASS.of(storageClass) + " storage");
        }
        return base;
    }

    /** Returns the handle of an element of a descriptor array. One that is out of range names nothing. */
    static Value withElement(Context context, Value handle, Value element) {
        Value capped = context.op(Op.IMIN_U, element, Constant.i32(Limits.MAX_DESCRIPTORS));
        return context.op(Op.IADD, context.op(Op.ISHL, capped, Constant.i32(Memory.ELEMENT_SHIFT)), handle);
    }

    /** Returns the offset of the byte {@code extra} past this place, counted in units of 1, 2 or 4 bytes. */
    public Value offset(Context context, int unit, long extra) {
        if (physical()) {
            Value low = context.op(Op.LLOW, toValues(context)[0]);
            Value inPage = context.op(Op.IAND, low, Constant.i32((1 << AddressSpace.PAGE_SHIFT) - 1));
            Value start = context.op(
                    Op.ISHR_U,
                    context.op(Op.IADD, inPage, Constant.i32((int) (extra % unit))),
                    Constant.i32(Integer.numberOfTrailingZeros(unit)));
            return context.op(Op.IADD, start, Constant.i32((int) Math.min(extra / unit, Integer.MAX_VALUE)));
        }
        Value whole = Constant.ZERO;
        Value rest = Constant.ZERO;
        for (Term term : terms) {
            if (term.stride % unit == 0) {
                whole = context.op(Op.IADD, whole, context.op(Op.IMUL, term.index, Constant.i32(term.stride / unit)));
            } else {
                rest = context.op(Op.IADD, rest, context.op(Op.IMUL, term.index, Constant.i32(term.stride)));
            }
        }
        long constant = bytes + extra;
        if (!(rest instanceof Constant known && known.bits() == 0)) {
            rest = context.op(Op.IADD, rest, Constant.i32(Math.floorMod(constant, unit)));
            Value shift = Constant.i32(Integer.numberOfTrailingZeros(unit));
            whole = context.op(Op.IADD, whole, context.op(Op.ISHR_S, rest, shift));
        }
        int units = Math.clamp(Math.floorDiv(constant, unit), Integer.MIN_VALUE, Integer.MAX_VALUE);
        return context.op(Op.IADD, whole, Constant.i32(units));
    }

    /** Tells observers of the indices of an access that follows. */
    public void noteBounds(Context context) {
        for (Bound bound : bounds) {
            context.builder().effect(new Operation.Index(bound.name), bound.index, bound.length);
        }
    }

    /** Returns this moved by {@code index} steps. */
    Pointer plus(Value index, int stride) {
        if (index instanceof Constant constant) {
            return part(layout, TypeLayout.product(constant.bits(), stride), name, 0);
        }
        List<Term> more = new ArrayList<>(terms);
        more.add(new Term(index, stride));
        return new Pointer(storageClass, layout, base, bytes, more, name, qualifiers, bounds, arrays);
    }

    /** Returns a pointer to something at a constant distance from here. */
    public Pointer part(TypeLayout inner, long offset, String spelt, int added) {
        long moved = Math.clamp(bytes + offset, -TypeLayout.HUGE, TypeLayout.HUGE);
        return new Pointer(storageClass, inner, base, moved, terms, spelt, qualifiers | added, bounds, arrays);
    }

    Pointer withBounds(List<Bound> changed) {
        return new Pointer(storageClass, layout, base, bytes, terms, name, qualifiers, changed, arrays);
    }

    /** Returns this one level further into its descriptor array. */
    Pointer descriptor(Value handle) {
        return new Pointer(storageClass, layout, handle, bytes, terms, name, qualifiers, bounds, arrays - 1);
    }

    /** Returns this pointer for use after the body that defined it has ended. */
    public Pointer recalled(Scratch scratch) {
        List<Term> newTerms = new ArrayList<>();
        for (Term term : terms) {
            newTerms.add(new Term(scratch.recall(term.index), term.stride));
        }
        List<Bound> newBounds = new ArrayList<>();
        for (Bound bound : bounds) {
            newBounds.add(new Bound(bound.name, scratch.recall(bound.index), scratch.recall(bound.length)));
        }
        return new Pointer(
                storageClass, layout, scratch.recall(base), bytes, newTerms, name, qualifiers, newBounds, arrays);
    }
}
