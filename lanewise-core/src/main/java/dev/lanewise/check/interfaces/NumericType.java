package dev.lanewise.check.interfaces;

import dev.lanewise.image.Format;
import dev.lanewise.image.NumericFormat;
import dev.lanewise.ir.Shape;
import dev.lanewise.spirv.SpirvType;

/** What a shader takes the components of a format for. */
enum NumericType {
    FLOAT("floats"),
    SIGNED("signed integers"),
    UNSIGNED("unsigned integers");

    private final String words;

    NumericType(String words) {
        this.words = words;
    }

    static NumericType of(Format format) {
        return format.numeric() == NumericFormat.SINT
                ? SIGNED
                : format.numeric() == NumericFormat.UINT ? UNSIGNED : FLOAT;
    }

    static NumericType of(Shape.Scalar scalar) {
        return scalar.numeric() == Shape.Numeric.SIGNED
                ? SIGNED
                : scalar.numeric() == Shape.Numeric.UNSIGNED ? UNSIGNED : FLOAT;
    }

    static NumericType of(SpirvType scalar) {
        return scalar instanceof SpirvType.IntType integer ? (integer.signed() ? SIGNED : UNSIGNED) : FLOAT;
    }

    String words() {
        return words;
    }
}
