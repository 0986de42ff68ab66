package dev.lanewise.engine;

/** Straight-line work on the active lanes of a frame. Shared by all threads, so it keeps no state. */
interface Action {
    void run(Frame frame);
}
