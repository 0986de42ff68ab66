package dev.lanewise.ir;

/** Gives the nanoseconds since some moment before the run, as an {@code I64}. */
public record Clock() implements Operation.External {
    /** A reading must stay between the work that it times. */
    @Override
    public Effect effect() {
        return Effect.WRITES;
    }
}
