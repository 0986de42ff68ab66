package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import org.jspecify.annotations.Nullable;

/** A scalar index with its constant part kept apart, so that it can become an instruction's displacement. */
record Index(@Nullable Operand base, int offset) {
    /** With an offset below this, the base of an index that is in bounds has not wrapped. */
    private static final int FOLDABLE = 1 << 19;

    static Index of(int constant) {
        return new Index(null, constant);
    }

    Index plus(int constant) {
        return new Index(base, offset + constant);
    }

    Index plus(FunctionBuilder code, Index other) {
        Operand sum = base == null ? other.base : other.base == null ? base : code.binary("add", base, other.base);
        return new Index(sum, offset + other.offset);
    }

    /** Returns whether this is known to be the other index or at most so much more. */
    boolean follows(Index other, int most) {
        boolean sameBase = base == null ? other.base == null : other.base != null && base.isSame(other.base);
        return sameBase && Integer.compareUnsigned(offset - other.offset, most) <= 0;
    }

    Operand value(FunctionBuilder code) {
        return base == null ? I32.constant(offset) : code.add(base, offset);
    }

    /** Returns the address of this element of an array. It only means anything near the array's bounds. */
    Operand in(FunctionBuilder code, Operand array, int bytes) {
        LlvmType element = LlvmType.I8.times(bytes);
        if (offset <= -FOLDABLE || offset >= FOLDABLE) {
            return code.element(array, element, value(code));
        }
        return code.offset(base == null ? array : code.element(array, element, base), (long) offset * bytes);
    }
}
