package dev.lanewise.engine;

import dev.lanewise.ir.Instruction;
import org.jspecify.annotations.Nullable;

/**
 * An instruction with its registers, and the action that interprets it.
 *
 * @param address where it reads or writes, if it is an access
 */
public record Code(
        Instruction instruction,
        int[] operands,
        int[] results,
        @Nullable Address address,
        Action action) {}
