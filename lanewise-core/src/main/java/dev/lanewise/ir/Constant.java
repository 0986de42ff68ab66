package dev.lanewise.ir;

import org.jspecify.annotations.Nullable;

/** A value known before the run. {@code bits} is 0 or 1 for a boolean, and sign-extended for the 32-bit types. */
public record Constant(Type type, long bits) implements Value {
    public static final Constant FALSE = new Constant(Type.BOOL, 0);
    public static final Constant TRUE = new Constant(Type.BOOL, 1);
    public static final Constant ZERO = new Constant(Type.I32, 0);

    public Constant {
        if (type == Type.BOOL) {
            bits = bits == 0 ? 0 : 1;
        } else if (type.width() == 4) {
            bits = (bits << 32) >> 32;
        }
    }

    public static Constant of(boolean value) {
        return value ? TRUE : FALSE;
    }

    public static Constant i32(int value) {
        return new Constant(Type.I32, value);
    }

    public static Constant i64(long value) {
        return new Constant(Type.I64, value);
    }

    public static Constant f32(float value) {
        return new Constant(Type.F32, Float.floatToRawIntBits(value));
    }

    public static Constant f64(double value) {
        return new Constant(Type.F64, Double.doubleToRawLongBits(value));
    }

    public int asInt() {
        return (int) bits;
    }

    // Written out because the generated methods are slow until the JVM has warmed up, and these are hot from the start.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Constant that && type == that.type && bits == that.bits;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(bits) + type.ordinal();
    }
}
