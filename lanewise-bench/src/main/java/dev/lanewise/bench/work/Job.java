package dev.lanewise.bench.work;

/** A workload on one implementation, with its buffers already filled. */
public interface Job {
    /** Builds the pipeline from SPIR-V, and returns what runs it once, to the end. */
    Runnable compile();

    /** Returns the output buffer, or the RGBA8 pixels, after a run. */
    int[] output();
}
