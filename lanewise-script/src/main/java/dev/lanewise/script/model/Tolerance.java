package dev.lanewise.script.model;

import java.util.List;

/** How far a value may lie from the expected one: an absolute distance, or a percentage of the expected value. */
public record Tolerance(double amount, boolean percent) {
    /** What Amber allows between two floats that are to be equal. */
    public static final Tolerance FLOAT = new Tolerance(0.000001, true);

    /** What Amber allows in a pixel's component: just over half a step of 8 bits. */
    public static final Tolerance PIXEL = new Tolerance(0.002, false);

    /** Returns the tolerance for a component: its own, else the first, else {@code otherwise}. */
    public static Tolerance of(List<Tolerance> given, int component, Tolerance otherwise) {
        return given.isEmpty() ? otherwise : given.get(component < given.size() ? component : 0);
    }

    /** Returns whether a value is near enough. NaN matches only NaN, and an infinity only itself. */
    public boolean allows(double expected, double actual) {
        if (!Double.isFinite(expected) || !Double.isFinite(actual)) {
            return Double.compare(expected, actual) == 0;
        }
        return Math.abs(actual - expected) <= (percent ? amount / 100 * Math.abs(expected) : amount);
    }

    @Override
    public String toString() {
        return amount + (percent ? "%" : "");
    }
}
