package dev.lanewise.check;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;

/** Spells the scalar at a byte offset of a variable as its author would, such as {@code tile[3][7]}. */
public final class Elements {
    private Elements() {}

    /** Returns the element of the memory that a handle names. */
    public static String name(Memory memory, int handle, long offset) {
        if (memory.space() == Memory.Simple.DEVICE_ADDRESS) {
            return "byte " + offset + " of buffer " + Memory.elementOf(handle) + " (by address)";
        }
        boolean arrayed = memory.space() instanceof Memory.Buffer buffer && buffer.count() != 1;
        return name(memory.name() + (arrayed ? "[" + Memory.elementOf(handle) + "]" : ""), memory.shape(), offset);
    }

    /** Returns the element of a variable. {@code variable} is empty for a block without an instance name. */
    public static String name(String variable, Shape shape, long offset) {
        return switch (shape) {
            case Shape.Scalar _ -> variable;
            case Shape.Struct struct -> member(variable, struct, offset);
            case Shape.Sequence sequence -> element(variable, sequence, offset);
        };
    }

    private static String member(String variable, Shape.Struct struct, long offset) {
        int found = -1;
        for (int n = 0; n < struct.members().size(); n++) {
            int start = struct.members().get(n).offset();
            if (start <= offset
                    && (found < 0 || start > struct.members().get(found).offset())) {
                found = n;
            }
        }
        if (found < 0) {
            return variable;
        }
        Shape.Member member = struct.members().get(found);
        String own = member.name().isEmpty() ? "member" + found : member.name();
        return name(variable.isEmpty() ? own : variable + "." + own, member.shape(), offset - member.offset());
    }

    private static String element(String variable, Shape.Sequence sequence, long offset) {
        int stride = Math.max(1, sequence.stride());
        // The columns of a row-major matrix interleave.
        long within = sequence.element() instanceof Shape.Sequence column && column.stride() > stride
                ? offset % column.stride()
                : offset;
        long index = within / stride;
        boolean swizzled = sequence.form() == Shape.Form.VECTOR && index >= 0 && index < 4;
        String subscript = swizzled ? "." + "xyzw".charAt((int) index) : "[" + index + "]";
        return name(variable + subscript, sequence.element(), offset - index * stride);
    }
}
