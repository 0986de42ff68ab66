package dev.lanewise.script.parse;

import dev.lanewise.script.model.Scalar;
import java.util.List;

/** A type as a script names it, before it is laid out. */
sealed interface TypeSyntax {
    /** A scalar, vector or column-major matrix. */
    record Numeric(Scalar scalar, int columns, int rows) implements TypeSyntax {}

    /** An array; of length 1 where the buffer's elements are the array's. */
    record Array(TypeSyntax element, int length) implements TypeSyntax {}

    /** A {@code STRUCT}, whose stride is 0 unless given. */
    record Struct(List<Member> members, int stride) implements TypeSyntax {}

    /** A member of a structure. The offset is -1 and the strides are 0 unless given. */
    record Member(String name, TypeSyntax type, int offset, int arrayStride, int matrixStride) {}
}
