package dev.lanewise.check;

import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Shape;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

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

    /** Returns that element for a message: quoted, and with its set and binding where the module has no name for it. */
    public static String quoted(Memory memory, int handle, long offset) {
        String name = name(memory, handle, offset);
        if (memory.space() == Memory.Simple.DEVICE_ADDRESS) {
            return name;
        }
        Fault.Binding binding = Fault.Binding.of(memory, handle);
        boolean anonymous = name.isEmpty() || name.startsWith("member") || name.startsWith("[") || name.startsWith("%");
        return "`" + name + "`" + (anonymous && binding != null ? " at " + binding : "");
    }

    /** Returns the element of a variable. {@code variable} is empty for a block without an instance name. */
    public static String name(String variable, Shape shape, long offset) {
        StringBuilder name = new StringBuilder(variable);
        descend(shape, offset, name);
        return name.toString();
    }

    /** Returns its type, or null in padding before the first member. */
    public static Shape.@Nullable Scalar scalarAt(Shape shape, long offset) {
        return descend(shape, offset, new StringBuilder());
    }

    private static Shape.@Nullable Scalar descend(Shape shape, long offset, StringBuilder name) {
        switch (shape) {
            case Shape.Scalar scalar -> {
                return scalar;
            }
            case Shape.Struct struct -> {
                Shape.Member member = struct.members().stream()
                        .filter(candidate -> candidate.offset() <= offset)
                        .max(Comparator.comparingInt(Shape.Member::offset))
                        .orElse(null);
                if (member == null) {
                    return null;
                }
                name.append(name.isEmpty() ? "" : ".")
                        .append(
                                member.name().isEmpty()
                                        ? "member" + struct.members().indexOf(member)
                                        : member.name());
                return descend(member.shape(), offset - member.offset(), name);
            }
            case Shape.Sequence sequence -> {
                int stride = Math.max(1, sequence.stride());
                // The columns of a row-major matrix are interleaved.
                long within = sequence.element() instanceof Shape.Sequence column && column.stride() > stride
                        ? offset % column.stride()
                        : offset;
                long index = within / stride;
                boolean lettered = sequence.form() == Shape.Form.VECTOR && index >= 0 && index < 4;
                name.append(lettered ? "." + "xyzw".charAt((int) index) : "[" + index + "]");
                return descend(sequence.element(), offset - index * stride, name);
            }
        }
    }
}
