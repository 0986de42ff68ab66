package dev.lanewise.sweep.outputs;

import org.jspecify.annotations.Nullable;

/** When two devices' numbers count as the same. Floats may differ, as the order of a sum is each device's own. */
public record Tolerance(@Nullable Double given) {
    private static final double HALF = 1e-2;
    private static final double SINGLE = 1e-4;
    private static final double DOUBLE = 1e-7;

    /** Returns the tolerance for floats that may have been computed in 16 bits. */
    public Tolerance relaxed() {
        return new Tolerance(given != null ? Math.max(given, HALF) : HALF);
    }

    public double of(int floatWidth) {
        return given != null ? given : floatWidth <= Short.SIZE ? HALF : floatWidth == Float.SIZE ? SINGLE : DOUBLE;
    }

    /** {@code typical} is the mean magnitude of their neighbours, so that a sum that cancels is not held to more. */
    public boolean same(Scalars.Cell cell, long first, long second, double typical) {
        if (first == second || cell.floatWidth() == 0) {
            return first == second;
        }
        double a = cell.value(first);
        double b = cell.value(second);
        if (!Double.isFinite(a) || !Double.isFinite(b)) {
            return Double.isNaN(a) && Double.isNaN(b);
        }
        if (given == null && cell.floatWidth() == Byte.SIZE && Math.abs(first - second) == 1) {
            // Sums that differ in their last bit may round to neighbours, which lie far apart.
            return true;
        }
        double scale = Math.max(typical, Math.max(Math.abs(a), Math.abs(b)));
        return Math.abs(a - b) <= Math.max(cell.step(), of(cell.floatWidth()) * scale);
    }
}
