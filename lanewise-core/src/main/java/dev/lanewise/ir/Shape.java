package dev.lanewise.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a variable lies in its memory, with the names that its author gave. Offsets and strides count bytes. */
public sealed interface Shape {
    /** How the bits of a scalar are read. */
    enum Numeric {
        BOOL,
        SIGNED,
        UNSIGNED,
        /** One of IEEE 754's. */
        FLOAT,
        BFLOAT16,
        E4M3,
        E5M2;

        /** Returns the encoding of a float that is not IEEE 754's, or else null. */
        public @Nullable Minifloat minifloat() {
            return switch (this) {
                case BFLOAT16 -> Minifloat.BFLOAT16;
                case E4M3 -> Minifloat.E4M3;
                case E5M2 -> Minifloat.E5M2;
                case BOOL, SIGNED, UNSIGNED, FLOAT -> null;
            };
        }
    }

    /** {@code bits} is the declared width. Without an explicit layout a narrow scalar still takes a word. */
    record Scalar(Numeric numeric, int bits) implements Shape {}

    /** What a {@link Sequence} was declared as. */
    enum Form {
        VECTOR,
        MATRIX,
        ARRAY
    }

    /** Elements at a fixed stride. A runtime array has length 0. A matrix is a sequence of columns in either order. */
    record Sequence(Form form, Shape element, int length, int stride) implements Shape {}

    record Member(String name, int offset, Shape shape) {}

    record Struct(String name, List<Member> members) implements Shape {}
}
