package dev.lanewise.engine;

/** One step of a plan. Shared by all threads. */
interface Step {
    /** No lane is left. */
    int DONE = -1;

    /** A loop has used up its fuel; the frame's pc is that of the loop's last step. */
    int PAUSED = -2;

    /** The lanes wait at a barrier for those of other frames; the frame's pc is where they go on. */
    int AT_BARRIER = -3;

    /** Returns the index of the next step, or why there is none for now. */
    int run(Frame frame, int pc);
}
