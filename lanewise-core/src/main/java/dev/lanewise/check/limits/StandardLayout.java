package dev.lanewise.check.limits;

import dev.lanewise.ir.Shape;

/** Sizes under Vulkan's standard layout for storage buffers, which GLSL calls {@code std430}. A boolean takes a word. */
final class StandardLayout {
    private StandardLayout() {}

    static long size(Shape shape) {
        return switch (shape) {
            case Shape.Scalar scalar -> alignment(scalar);
            case Shape.Sequence vector
            when vector.form() == Shape.Form.VECTOR -> vector.length() * size(vector.element());
            case Shape.Sequence array -> array.length() * roundUp(size(array.element()), alignment(array.element()));
            case Shape.Struct struct -> {
                long end = 0;
                for (Shape.Member member : struct.members()) {
                    end = roundUp(end, alignment(member.shape())) + size(member.shape());
                }
                yield roundUp(end, alignment(struct));
            }
        };
    }

    private static long alignment(Shape shape) {
        return switch (shape) {
            case Shape.Scalar scalar -> scalar.numeric() == Shape.Numeric.BOOL ? 4 : scalar.bits() / 8;
            case Shape.Sequence vector
            when vector.form() == Shape.Form.VECTOR -> (vector.length() == 2 ? 2 : 4) * alignment(vector.element());
            case Shape.Sequence array -> alignment(array.element());
            case Shape.Struct struct ->
                struct.members().stream()
                        .mapToLong(member -> alignment(member.shape()))
                        .max()
                        .orElse(1);
        };
    }

    private static long roundUp(long bytes, long alignment) {
        return Math.ceilDiv(bytes, alignment) * alignment;
    }
}
