package dev.lanewise.lower;

import dev.lanewise.ir.Shape;
import dev.lanewise.report.Location;

/**
 * One word of a stage's input or output variable. A 64-bit scalar has two ports, and a narrow one has a word to itself.
 *
 * @param name the variable or block member, for messages
 * @param declared where the variable is
 * @param word its place in the variable's memory; for an output of a mesh shader, that of the first vertex or primitive
 * @param stride the words from one vertex or primitive to the next, or 0 where the variable is no array of those
 */
public record Port(
        String name,
        Location declared,
        Slot slot,
        Shape.Scalar scalar,
        Decorations decorations,
        int memory,
        int word,
        int stride) {
    /**
     * What a port is matched by.
     *
     * @param builtIn SPIR-V's number for the built-in, or {@link #NONE} where the port has a location
     * @param component 0 to 3 within a location, plus 4 times the vertex of a {@code PER_VERTEX} input; the number of
     *     the scalar within a built-in
     */
    public record Slot(int builtIn, int location, int component) {
        public static final int NONE = -1;

        public static Slot ofBuiltIn(int builtIn, int component) {
            return new Slot(builtIn, NONE, component);
        }

        public static Slot at(int location, int component) {
            return new Slot(NONE, location, component);
        }

        public boolean isBuiltIn() {
            return builtIn != NONE;
        }

        /** Compares quickly before the JVM has warmed up, which a record's own method does not. */
        public boolean matches(Slot other) {
            return builtIn == other.builtIn && location == other.location && component == other.component;
        }
    }

    /** How a fragment's input is worked out from the vertices. */
    public enum Interpolation {
        PERSPECTIVE,
        NO_PERSPECTIVE,
        FLAT,
        /** Not at all: the input is an array with the value at each vertex. */
        PER_VERTEX;

        public boolean isSmooth() {
            return this == PERSPECTIVE || this == NO_PERSPECTIVE;
        }
    }

    /** Where in the pixel it is worked out. */
    public enum Sampling {
        CENTER,
        CENTROID,
        SAMPLE
    }

    /**
     * What a variable and the members on the way to a port declare.
     *
     * @param index 1 for the second source of blending
     */
    public record Decorations(Interpolation interpolation, Sampling sampling, boolean perPrimitive, int index) {}

    /** Returns a word of the variable's memory as 32 bits: a half float as a float, a signed integer sign-extended. */
    public int widen(int held) {
        if (scalar.bits() >= 32 || scalar.numeric() == Shape.Numeric.BOOL) {
            return held;
        }
        if (scalar.numeric() == Shape.Numeric.FLOAT) {
            return Float.floatToRawIntBits(Float.float16ToFloat((short) held));
        }
        return scalar.numeric() == Shape.Numeric.SIGNED ? held << -scalar.bits() >> -scalar.bits() : held;
    }
}
