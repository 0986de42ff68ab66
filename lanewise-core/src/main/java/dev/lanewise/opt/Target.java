package dev.lanewise.opt;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;

/** What the stage that runs a program knows about it. */
public interface Target {
    /** Returns whether a batch holds just one workgroup, so that workgroup memory is the same for all its lanes. */
    default boolean singleWorkgroup() {
        return false;
    }

    /** Returns the value of a built-in or attribute: by default the input itself, which the driver fills in per lane. */
    default Value input(Builder out, Input input, Type type) {
        return out.value(input, type);
    }
}
