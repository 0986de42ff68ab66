package dev.lanewise.engine;

/** Makes hot regions faster. */
public interface Accelerator {
    /** Returns how long a plan runs before its hot regions are offered. With 0, all are offered before it starts. */
    long patienceNanos();

    /** Takes a region, once. The frame shows its access patterns, and must not be kept. More heat is more urgent. */
    void offer(Region region, long heat, Frame frame);
}
