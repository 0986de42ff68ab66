package dev.lanewise.ir;

/** The type of a value. */
public enum Type {
    BOOL,
    I32,
    I64,
    F32,
    F64;

    /** Returns the bytes that a value takes in private or workgroup memory. */
    public int width() {
        return this == I64 || this == F64 ? 8 : 4;
    }
}
