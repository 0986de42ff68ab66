package dev.lanewise.jit;

/** Generated code. Its {@link Signature} says what the arguments hold. */
interface Kernel {
    /** Runs every vector of lanes of which any is active. */
    void run(Object[] arrays, int[] words, long[] active);
}
