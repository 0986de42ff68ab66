package dev.lanewise.lower;

import dev.lanewise.ir.Shape;

/**
 * A specialization constant and the value that it was given.
 *
 * @param id its {@code SpecId}
 * @param name empty where the module gives none
 * @param bits the value, zero-extended
 */
public record SpecConstant(int id, String name, Shape.Scalar type, long bits) {
    /** Returns the value as a user would write it. */
    public String text() {
        return ScalarText.format(type, bits);
    }
}
