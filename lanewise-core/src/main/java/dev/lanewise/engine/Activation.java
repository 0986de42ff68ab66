package dev.lanewise.engine;

import dev.lanewise.ir.Origin;
import org.jspecify.annotations.Nullable;

/**
 * The state, in either tier, of lanes that run together: a whole batch, unless subgroups that wait had to be split off.
 */
interface Activation {
    /** Why a turn ended. */
    enum Outcome {
        DONE,
        /** A loop has used up its fuel. */
        PAUSED,
        /** The lanes wait at a barrier for those of other activations. */
        AT_BARRIER
    }

    /** {@code polls} says whether the loop, or one around it, may be waiting for another invocation's write. */
    record Loop(Origin origin, boolean polls) {}

    /** Loop iterations in one turn. */
    int FUEL = 128;

    /** Computes what is the same in all batches of a dispatch, from the batch's inputs and bindings. */
    void runPrologue();

    /** Puts the batch's live lanes at the program's start, with its inputs. */
    void start();

    Outcome turn();

    /** Returns the loop that has paused. */
    Loop loop();

    /** Returns the lanes that are on. */
    long[] activeLanes();

    /** After a pause, moves the waiting lanes outside {@code kept} to a new activation; null if there are none. */
    @Nullable
    Activation splitOff(long[] kept);
}
