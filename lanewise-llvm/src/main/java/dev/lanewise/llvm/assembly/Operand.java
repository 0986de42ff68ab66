package dev.lanewise.llvm.assembly;

/** A register or a constant. */
public record Operand(LlvmType type, String name) {
    /** Returns a constant of the same type. */
    public Operand constant(long value) {
        return type.constant(value);
    }

    public boolean isSame(Operand other) {
        return name.equals(other.name);
    }

    @Override
    public String toString() {
        return type + " " + name;
    }
}
