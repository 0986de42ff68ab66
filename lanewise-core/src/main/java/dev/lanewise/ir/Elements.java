package dev.lanewise.ir;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Finds the scalar at a byte offset of a variable. */
public final class Elements {
    private Elements() {}

    /** Returns it as the shader would spell it, such as {@code tile[3][7]}. {@code variable} may be empty. */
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
                        .append(member.name().isEmpty() ? "_" + struct.members().indexOf(member) : member.name());
                return descend(member.shape(), offset - member.offset(), name);
            }
            case Shape.Sequence sequence -> {
                int stride = Math.max(1, sequence.stride());
                // The columns of a row-major matrix are interleaved.
                long within = sequence.element() instanceof Shape.Sequence column && column.stride() > stride
                        ? offset % column.stride()
                        : offset;
                long index = within / stride;
                boolean lettered =
                        sequence.form() == Shape.Form.VECTOR && sequence.length() <= 4 && index >= 0 && index < 4;
                name.append(lettered ? "." + "xyzw".charAt((int) index) : "[" + index + "]");
                return descend(sequence.element(), offset - index * stride, name);
            }
        }
    }
}
