package dev.lanewise.backend;

/** Says why a program stays with the interpreter. */
public final class CannotCompileException extends Exception {
    private final boolean anyProgram;

    /** {@code anyProgram} says that the cause lies with the machine or the installation. */
    public CannotCompileException(String reason, boolean anyProgram) {
        super(reason);
        this.anyProgram = anyProgram;
    }

    public boolean anyProgram() {
        return anyProgram;
    }
}
