package dev.lanewise.engine;

import org.jspecify.annotations.Nullable;

/**
 * The registers that say where an access goes. Its index is {@code perLane + uniform}.
 *
 * @param pattern the number of the batch's {@link Pattern} for it, or -1 unless the handle is uniform and {@code perLane} is the same in every batch
 */
record Address(int handle, int perLane, int uniform, int pattern) {
    /** Returns the memory, for a uniform handle. */
    View view(Frame frame) {
        return frame.batch.view((int) frame.scalar(handle));
    }

    int offset(Frame frame) {
        return (int) frame.scalar(uniform);
    }

    /** Returns the pattern, or null if there is none for this memory. */
    @Nullable
    Pattern pattern(Frame frame, View view) {
        if (pattern < 0) {
            return null;
        }
        Pattern known = frame.patterns[pattern];
        if (known == null) {
            known = new Pattern(frame.ints(perLane, 0), frame.batch.populated(), view);
            frame.patterns[pattern] = known;
        }
        return known.fits(view) ? known : null;
    }
}
