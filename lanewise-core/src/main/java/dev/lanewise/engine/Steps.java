package dev.lanewise.engine;

import dev.lanewise.ir.Input;
import dev.lanewise.ir.Type;
import java.util.List;
import java.util.Map;

/**
 * A program as the interpreter runs it: steps over registers, first the prologue's and from {@code entry} the body's.
 * It does not depend on the width of a batch.
 *
 * @param scalars what the scalar registers start as
 * @param inputs each input's register
 * @param depth how many masks of waiting lanes a frame needs
 * @param polls whether some loop may wait for another invocation's write
 * @param bytesPerLane about how many bytes of registers and private memory one lane takes
 * @param operations a guess at how many instructions an invocation executes
 */
record Steps(
        Step[] steps,
        int entry,
        List<Type> vectorTypes,
        long[] scalars,
        Map<Input, Integer> inputs,
        int depth,
        int patterns,
        boolean polls,
        long bytesPerLane,
        long operations) {}
