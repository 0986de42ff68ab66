package dev.lanewise.jit;

import dev.lanewise.engine.Frame;

/** Generated code. Its {@link Signature} says what the arguments hold. */
interface Kernel {
    /** Runs the first {@code count} vectors of a list in the form of {@link Frame#activeVectors}. */
    void run(Object[] arrays, int[] words, int[] vectors, int count);
}
