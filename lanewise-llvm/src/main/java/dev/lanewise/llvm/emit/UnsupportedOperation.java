package dev.lanewise.llvm.emit;

/** The emitter has no code for something in the program. */
public final class UnsupportedOperation extends RuntimeException {
    UnsupportedOperation(Object what) {
        super("no code for " + what, null, false, false);
    }
}
