package dev.lanewise.script.model;

import java.util.List;

/** A command that looks at a buffer and changes nothing. */
public sealed interface Expectation extends Command {
    /** Returns the name of the buffer that is judged. */
    String buffer();

    /** How an actual value must relate to the expected one. {@code NEAR} is equality within a tolerance. */
    enum Comparison {
        EQ,
        NEAR,
        NE,
        LT,
        LE,
        GT,
        GE
    }

    /** How two buffers are compared. */
    enum Measure {
        EQUAL,
        /** The root mean square of the differences. */
        RMSE,
        /** The earth mover's distance between the histograms of each channel. */
        HISTOGRAM_EMD
    }

    /**
     * Consecutive values.
     *
     * @param base the byte offset of an element
     * @param first the index of the first value, counted from that element
     * @param expected the bits of integers; floats of any width as the bits of doubles
     */
    record Values(
            int line,
            String buffer,
            DataType type,
            int base,
            int first,
            Comparison comparison,
            long[] expected,
            List<Tolerance> tolerances)
            implements Expectation {}

    /**
     * A rectangle of one colour.
     *
     * @param color red, green, blue and perhaps alpha, as a shader would write them
     * @param scale what the script writes for 1.0
     */
    record Pixels(
            int line,
            String buffer,
            int x,
            int y,
            int width,
            int height,
            List<Double> color,
            int scale,
            List<Tolerance> tolerances)
            implements Expectation {}

    /** Two buffers that are alike. */
    record Alike(int line, String buffer, String reference, Measure measure, double tolerance) implements Expectation {}
}
