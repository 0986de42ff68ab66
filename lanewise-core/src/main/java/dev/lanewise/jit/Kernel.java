package dev.lanewise.jit;

import dev.lanewise.engine.Frame;

/** Generated code. Its {@link Signature} says what the arguments hold. */
interface Kernel {
    /** Runs a list of vectors in the form of {@link Frame#activeVectors}. */
    void run(Object[] arrays, int[] words, int[] vectors);
}
