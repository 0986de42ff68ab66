package dev.lanewise.script.model;

import dev.lanewise.ir.Dim3;
import java.util.List;

/** One step of a script. */
public sealed interface Command
        permits Command.Dispatch,
                Command.Copy,
                Command.Write,
                Command.Repeat,
                Command.ClearColor,
                Command.ClearDepth,
                Command.ClearStencil,
                GraphicsCommand,
                Expectation {
    /** Returns the line of the script on which the command starts. */
    int line();

    /** Runs a compute pipeline. */
    record Dispatch(int line, Pipeline pipeline, Dim3 groups, Dim3 base) implements Command {}

    /** Copies the bytes of a buffer to another of the same size. */
    record Copy(int line, String from, String to) implements Command {}

    /** Writes whole elements at a byte offset. The buffer grows to hold them. */
    record Write(int line, String buffer, int offset, DataType type, long[] bits) implements Command {
        /** Returns the byte after the last that is written. */
        public long end() {
            return offset + type.elements(bits.length) * type.size();
        }
    }

    /** Carries out commands several times. They hold no other repeat. */
    record Repeat(int line, int count, List<Command> body) implements Command {}

    /** Sets the colour with which a pipeline, given by name, clears from now on. */
    record ClearColor(int line, String pipeline, float red, float green, float blue, float alpha) implements Command {}

    /** Sets the depth with which a pipeline clears. */
    record ClearDepth(int line, String pipeline, float depth) implements Command {}

    /** Sets the stencil value with which a pipeline clears. */
    record ClearStencil(int line, String pipeline, int stencil) implements Command {}
}
