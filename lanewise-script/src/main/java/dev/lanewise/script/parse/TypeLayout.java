package dev.lanewise.script.parse;

import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Limits;
import dev.lanewise.script.model.Scalar;
import java.util.ArrayList;
import java.util.List;

/** Lays a type out by GLSL's std140 or std430 rules. */
final class TypeLayout {
    private static final int MAX_DEPTH = 64;
    private static final int VEC4_BYTES = 16;

    /** A type laid out from byte 0. Its size leaves out the padding that the next member may use. */
    private record Placed(List<DataType.Field> fields, long size, int alignment) {}

    private final Words words;
    private final boolean std140;

    private TypeLayout(Words words, boolean std140) {
        this.words = words;
        this.std140 = std140;
    }

    /** Returns the elements of a buffer. As in Amber, std140 pads a lone scalar or vector only if it is an array. */
    static DataType of(Words words, String name, TypeSyntax type, boolean std140) {
        Placed placed = new TypeLayout(words, std140).place(type, 0, 0, 0);
        long size = roundUp(placed.size, placed.alignment);
        Format format = type instanceof TypeSyntax.Numeric(Scalar scalar, int columns, int rows)
                        && columns == 1
                        && scalar.shape().numeric().minifloat() == null
                ? format(scalar.numeric(), 8 * scalar.bytes(), rows)
                : null;
        return new DataType(name, (int) size, placed.fields, format);
    }

    /** Returns the elements of a buffer of a format. Amber takes RGB for a vec3, and pads it like one. */
    static DataType of(Format format) {
        DataType tight = DataType.of(format);
        boolean vec3 = tight.fields().size() == 3 && format.name().startsWith("R");
        return vec3 ? new DataType(tight.name(), tight.size() / 3 * 4, tight.fields(), format) : tight;
    }

    /** Returns the format with this many equal components. */
    static Format format(NumericFormat numeric, int bits, int components) {
        StringBuilder name = new StringBuilder();
        for (int n = 0; n < components; n++) {
            name.append("RGBA".charAt(n)).append(bits);
        }
        return Format.of(name + "_" + numeric);
    }

    private Placed place(TypeSyntax type, int arrayStride, int matrixStride, int depth) {
        if (depth > MAX_DEPTH) {
            throw words.error("structures nest more deeply than the limit of " + MAX_DEPTH);
        }
        return switch (type) {
            case TypeSyntax.Numeric(Scalar scalar, int columns, int rows) ->
                columns == 1 ? vector(scalar, rows) : array(vector(scalar, rows), columns, matrixStride);
            case TypeSyntax.Array(TypeSyntax element, int length) ->
                array(place(element, 0, matrixStride, depth + 1), length, arrayStride);
            case TypeSyntax.Struct struct -> struct(struct, depth);
        };
    }

    private static Placed vector(Scalar scalar, int rows) {
        List<DataType.Field> fields = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            fields.add(new DataType.Field(scalar, row * scalar.bytes(), row));
        }
        return new Placed(fields, (long) rows * scalar.bytes(), (rows == 3 ? 4 : rows) * scalar.bytes());
    }

    private Placed array(Placed element, int length, int givenStride) {
        int alignment = std140 ? Math.max(element.alignment, VEC4_BYTES) : element.alignment;
        long stride = stride(element.size, alignment, givenStride);
        List<DataType.Field> fields = new ArrayList<>();
        for (int n = 0; n < length; n++) {
            append(fields, element, n * stride);
        }
        return new Placed(fields, withinLimit(length * stride), alignment);
    }

    private Placed struct(TypeSyntax.Struct struct, int depth) {
        List<DataType.Field> fields = new ArrayList<>();
        int alignment = std140 ? VEC4_BYTES : 1;
        long end = 0;
        for (TypeSyntax.Member member : struct.members()) {
            Placed placed = place(member.type(), member.arrayStride(), member.matrixStride(), depth + 1);
            long offset = member.offset() < 0 ? roundUp(end, placed.alignment) : member.offset();
            if (offset < end) {
                throw words.error("the OFFSET of " + Words.quote(member.name()) + " must be at least " + end
                        + ", where the member before it ends");
            }
            append(fields, placed, offset);
            end = offset + placed.size;
            alignment = Math.max(alignment, placed.alignment);
        }
        long size = withinLimit(stride(end, alignment, struct.stride()));
        return new Placed(fields, size, Math.min(alignment, (int) Long.lowestOneBit(size)));
    }

    private long stride(long size, int alignment, int given) {
        if (given != 0 && given < size) {
            throw words.error("a stride of " + given + " bytes is less than the " + size + " that it must hold");
        }
        return given != 0 ? given : roundUp(size, alignment);
    }

    private void append(List<DataType.Field> fields, Placed part, long offset) {
        withinLimit(offset + part.size);
        if (fields.size() + part.fields.size() > Limits.MAX_STRUCT_SCALARS) {
            throw words.error("a structure has more scalars than the limit of " + Limits.MAX_STRUCT_SCALARS);
        }
        for (DataType.Field field : part.fields) {
            fields.add(new DataType.Field(field.scalar(), (int) offset + field.offset(), field.component()));
        }
    }

    private long withinLimit(long size) {
        if (size > Limits.MAX_BUFFER_BYTES) {
            throw words.error("a structure is larger than the limit of " + (Limits.MAX_BUFFER_BYTES >> 20) + " MiB");
        }
        return size;
    }

    private static long roundUp(long size, int alignment) {
        return Math.ceilDiv(size, alignment) * alignment;
    }
}
