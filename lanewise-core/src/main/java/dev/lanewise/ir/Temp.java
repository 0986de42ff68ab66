package dev.lanewise.ir;

import org.jspecify.annotations.Nullable;

/** The result of an instruction, or a parameter of a block or loop. Compared by identity. */
public final class Temp implements Value {
    private final Type type;
    private @Nullable Instruction definition;

    public Temp(Type type) {
        this.type = type;
    }

    @Override
    public Type type() {
        return type;
    }

    /** Returns the instruction that computes this, or null for a parameter. */
    public @Nullable Instruction definition() {
        return definition;
    }

    void define(Instruction instruction) {
        definition = instruction;
    }
}
