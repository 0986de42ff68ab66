package dev.lanewise.ir;

/**
 * Gives the difference of the {@code F32} operand across a quad. Where a lane that it needs is off, the result is
 * undefined, and runs as zero.
 *
 * @param name what the shader's author wrote, such as {@code fwidth}
 * @param fine whether each row or column has its own difference, rather than the first one's
 */
public record Derivative(String name, boolean alongY, boolean fine) implements Operation.External {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public boolean isSelfContained() {
        return true;
    }

    /** Returns the lane whose value is subtracted for this lane. */
    public int from(int lane) {
        return lane & ~(fine ? step() : 3);
    }

    /** Returns the lane from whose value it is subtracted. */
    public int to(int lane) {
        return from(lane) + step();
    }

    private int step() {
        return alongY ? 2 : 1;
    }
}
