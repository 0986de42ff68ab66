package dev.lanewise.rules;

import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.ArrayType;
import dev.lanewise.spirv.SpirvType.BoolType;
import dev.lanewise.spirv.SpirvType.FloatType;
import dev.lanewise.spirv.SpirvType.IntType;
import dev.lanewise.spirv.SpirvType.MatrixType;
import dev.lanewise.spirv.SpirvType.StructType;
import dev.lanewise.spirv.SpirvType.VectorType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The types that a rule allows. Integers may be signed or unsigned.
 *
 * @param size the bits of a number, or how many parts a composite has; {@link #ANY} if it is free
 * @param part what a composite consists of
 */
record TypePattern(Form form, int size, @Nullable TypePattern part) {
    enum Form {
        BOOLEAN,
        INTEGER,
        FLOAT,
        VECTOR,
        MATRIX,
        ARRAY
    }

    static final int ANY = 0;
    static final TypePattern BOOL = new TypePattern(Form.BOOLEAN, ANY, null);
    static final TypePattern INT = new TypePattern(Form.INTEGER, 32, null);
    static final TypePattern INT_OF_ANY_WIDTH = new TypePattern(Form.INTEGER, ANY, null);
    static final TypePattern FLOAT = new TypePattern(Form.FLOAT, 32, null);

    TypePattern vector(int components) {
        return new TypePattern(Form.VECTOR, components, this);
    }

    TypePattern matrix(int columns) {
        return new TypePattern(Form.MATRIX, columns, this);
    }

    TypePattern array(int length) {
        return new TypePattern(Form.ARRAY, length, this);
    }

    TypePattern array() {
        return array(ANY);
    }

    boolean matches(SpirvType type, Use use) {
        return switch (form) {
            case BOOLEAN -> type instanceof BoolType;
            case INTEGER -> type instanceof IntType integer && fits(integer.bits());
            case FLOAT -> type instanceof FloatType number && number.ieee() && fits(number.bits());
            case VECTOR -> type instanceof VectorType vector && fits(vector.count()) && holds(vector.component(), use);
            case MATRIX -> type instanceof MatrixType matrix && fits(matrix.count()) && holds(matrix.column(), use);
            case ARRAY ->
                type instanceof ArrayType array
                        && (use.length(array) < 0 || fits(use.length(array)))
                        && holds(array.element(), use);
        };
    }

    private boolean fits(long actual) {
        return size == ANY || size == actual;
    }

    private boolean holds(SpirvType actual, Use use) {
        return part != null && part.matches(actual, use);
    }

    /** Returns the pattern in words, such as "a vector of 3 x 32-bit integers". */
    String describe() {
        return describe(false);
    }

    private String describe(boolean plural) {
        String noun = form.name().toLowerCase(Locale.ROOT);
        if (part == null) {
            return article((size == ANY ? "" : size + "-bit ") + noun, plural);
        }
        return article(noun, plural) + " of " + (size == ANY ? "" : size + " x ") + part.describe(true);
    }

    private static String article(String noun, boolean plural) {
        if (plural) {
            return noun.equals("matrix") ? "matrices" : noun + "s";
        }
        return ("ai8".indexOf(noun.charAt(0)) >= 0 ? "an " : "a ") + noun;
    }

    /** Returns a declared type in the same words. */
    static String describe(SpirvType type, Use use) {
        TypePattern exact = of(type, use);
        if (exact != null) {
            return exact.describe();
        }
        return type instanceof StructType ? "a structure" : "of type %" + type.id();
    }

    private static @Nullable TypePattern of(SpirvType type, Use use) {
        return switch (type) {
            case BoolType _ -> BOOL;
            case IntType integer -> new TypePattern(Form.INTEGER, integer.bits(), null);
            case FloatType number when number.ieee() -> new TypePattern(Form.FLOAT, number.bits(), null);
            case VectorType vector -> composite(Form.VECTOR, vector.count(), of(vector.component(), use));
            case MatrixType matrix -> composite(Form.MATRIX, matrix.count(), of(matrix.column(), use));
            case ArrayType array ->
                composite(Form.ARRAY, Math.clamp(use.length(array), ANY, Integer.MAX_VALUE), of(array.element(), use));
            default -> null;
        };
    }

    private static @Nullable TypePattern composite(Form form, int size, @Nullable TypePattern part) {
        return part == null ? null : new TypePattern(form, size, part);
    }
}
