package dev.lanewise.llvm.assembly;

import org.jspecify.annotations.Nullable;

/** A scalar or vector type. */
public final class LlvmType {
    public static final LlvmType VOID = new LlvmType("void", 0, 0);
    public static final LlvmType PTR = new LlvmType("ptr", 64, 0);
    public static final LlvmType HALF = new LlvmType("half", 16, 0);
    public static final LlvmType FLOAT = new LlvmType("float", 32, 0);
    public static final LlvmType DOUBLE = new LlvmType("double", 64, 0);
    public static final LlvmType I1 = integer(1);
    public static final LlvmType I8 = integer(8);
    public static final LlvmType I16 = integer(16);
    public static final LlvmType I32 = integer(32);
    public static final LlvmType I64 = integer(64);

    private final String element;
    private final int bits;
    private final int count;
    private final String text;

    private LlvmType(String element, int bits, int count) {
        this.element = element;
        this.bits = bits;
        this.count = count;
        this.text = count == 0 ? element : "<" + count + " x " + element + ">";
    }

    public static LlvmType integer(int bits) {
        return new LlvmType("i" + bits, bits, 0);
    }

    /** Returns a vector of this type's elements, or for 0 the element. */
    public LlvmType times(int elements) {
        return elements == count ? this : new LlvmType(element, bits, elements);
    }

    /** Returns a type of this one's length with another element. */
    public LlvmType of(LlvmType other) {
        return other.times(count);
    }

    public LlvmType asInteger() {
        return of(integer(bits));
    }

    /** Returns the width of an element. */
    public int bits() {
        return bits;
    }

    /** Returns the number of elements, or 0 for a scalar. */
    public int count() {
        return count;
    }

    public boolean isFloat() {
        return element.charAt(0) != 'i' && element.charAt(0) != 'p';
    }

    /** Returns the type as the names of overloaded intrinsics spell it. */
    public String suffix() {
        String scalar = element.equals("ptr") ? "p0" : (isFloat() ? "f" : "i") + bits;
        return count == 0 ? scalar : "v" + count + scalar;
    }

    /** Returns the constant with these bits in every element. */
    public Operand constant(long value) {
        if (value == 0) {
            return new Operand(this, "zeroinitializer");
        }
        return new Operand(this, count == 0 ? literal(value) : "splat (" + element + " " + literal(value) + ")");
    }

    /** Returns a float or double constant. */
    public Operand number(double value) {
        return constant(bits == 32 ? Float.floatToRawIntBits((float) value) : Double.doubleToRawLongBits(value));
    }

    /** Returns the vector of this type's elements that has these values. */
    public Operand elements(int... values) {
        StringBuilder list = new StringBuilder("<");
        for (int n = 0; n < values.length; n++) {
            list.append(n == 0 ? "" : ", ").append(element).append(' ').append(literal(values[n]));
        }
        return new Operand(times(values.length), list.append('>').toString());
    }

    public Operand poison() {
        return new Operand(this, "poison");
    }

    private String literal(long value) {
        long signed = bits >= 64 ? value : value << (64 - bits) >> (64 - bits);
        if (isFloat()) {
            return "bitcast (i" + bits + " " + signed + " to " + element + ")";
        }
        return Long.toString(signed);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LlvmType that && text.equals(that.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
