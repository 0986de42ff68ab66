package dev.lanewise.backend;

/** A compiled program. It keeps all its state in a frame, so all threads share it. It is freed when it is collected. */
public interface MachineCode {
    /** The entry that computes what is the same in all batches of a dispatch. */
    int PROLOGUE = -1;

    /** The entry that runs a batch from its start. */
    int START = 0;

    /** The outcome when no lane is left. */
    int DONE = 0;

    FrameLayout layout();

    /**
     * Runs the frame at this address. Returns {@link #DONE}, or the number, from 1, of the {@linkplain
     * FrameLayout#suspensions suspension} that it reached; that number is also the entry at which it goes on.
     */
    int run(long frame, int entry);
}
