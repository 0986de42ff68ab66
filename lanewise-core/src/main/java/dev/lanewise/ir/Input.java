package dev.lanewise.ir;

/** Gives a value that is fixed when an invocation starts. No operands. */
public sealed interface Input extends Operation {
    @Override
    default Effect effect() {
        return Effect.PURE;
    }

    /** One scalar of a built-in variable, by SPIR-V's number for the built-in. */
    record BuiltIn(int builtIn, int component) implements Input {}

    /** One 32-bit component, 0 to 3, of a user-defined input. */
    record Attribute(int location, int component) implements Input {}

    /** A value that a stage's driver supplies, and into which it has rewritten built-ins. */
    record Parameter(int index, Rate rate) implements Input {}
}
