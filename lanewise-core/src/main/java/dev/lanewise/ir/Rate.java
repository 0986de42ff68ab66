package dev.lanewise.ir;

/** How often a value changes, which decides where it is kept and when it is computed. */
public enum Rate {
    /** The same in every lane of every batch of a dispatch. */
    FIXED,
    /** The same in every active lane of a batch. */
    UNIFORM,
    /** Differs between lanes, but in the same way in every batch, as a local invocation id does. */
    PATTERN,
    /** Anything else. */
    VARYING;

    public boolean perLane() {
        return this == PATTERN || this == VARYING;
    }

    public boolean perDispatch() {
        return this == FIXED || this == PATTERN;
    }

    /** Returns the rate of a value computed from values of both rates. */
    public Rate join(Rate other) {
        if (this == other || other == FIXED) {
            return this;
        }
        return this == FIXED ? other : VARYING;
    }
}
