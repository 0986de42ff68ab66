package dev.lanewise.check;

import dev.lanewise.ir.Program;

/** One check. It holds no state of a run, and equal checks instrument alike, so that a stage can keep the result. */
public interface Check {
    /** Returns the check as one command needs it. Each new value costs a compilation of the command's shaders. */
    default Check forCommand(Command command) {
        return this;
    }

    /** Returns the program with this check's {@link Probe}s in it. It already has those of the checks before. */
    default Program instrument(Program program, InstrumentedShader shader) {
        return program;
    }

    /** Called before a stage of a dispatch or draw runs, to judge what is bound to it. */
    default void begin(CheckedStage stage) {}
}
