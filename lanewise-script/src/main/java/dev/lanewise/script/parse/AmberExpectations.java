package dev.lanewise.script.parse;

import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Tolerance;
import java.util.ArrayList;
import java.util.List;

/** AmberScript's {@code EXPECT} command. */
final class AmberExpectations {
    private final Words words;
    private final Names<Buffer> buffers;

    AmberExpectations(Words words, Names<Buffer> buffers) {
        this.words = words;
        this.buffers = buffers;
    }

    Expectation parse() {
        int line = words.line();
        Buffer buffer = buffers.take();
        return switch (words.oneOf("IDX", "EQ_BUFFER", "RMSE_BUFFER", "EQ_HISTOGRAM_EMD_BUFFER")) {
            case "EQ_BUFFER" -> alike(line, buffer, Expectation.Measure.EQUAL);
            case "RMSE_BUFFER" -> alike(line, buffer, Expectation.Measure.RMSE);
            case "EQ_HISTOGRAM_EMD_BUFFER" -> alike(line, buffer, Expectation.Measure.HISTOGRAM_EMD);
            default -> {
                int index = words.natural("an index");
                boolean twoIndices =
                        Numbers.integer(words.peek()) != null || words.peek().equals("SIZE");
                yield twoIndices ? pixels(line, buffer, index) : values(line, buffer, index);
            }
        };
    }

    private Expectation alike(int line, Buffer buffer, Expectation.Measure measure) {
        Buffer reference = buffers.take();
        double tolerance = 0;
        if (measure != Expectation.Measure.EQUAL) {
            words.expect("TOLERANCE");
            tolerance = words.real("a tolerance");
        }
        return new Expectation.Alike(line, buffer.name(), reference.name(), measure, tolerance);
    }

    private Expectation pixels(int line, Buffer buffer, int x) {
        int y = words.natural("a row");
        words.expect("SIZE");
        int width = words.positive("a width");
        int height = words.positive("a height");
        int components = words.oneOf("EQ_RGB", "EQ_RGBA").equals("EQ_RGB") ? 3 : 4;
        List<Double> color = new ArrayList<>();
        while (color.size() < components) {
            color.add((double) (words.integer("a colour component", 0, 255) / 255f));
        }
        List<Tolerance> tolerances = words.accept("TOLERANCE") ? Numbers.tolerances(words) : List.of();
        return new Expectation.Pixels(line, buffer.name(), x, y, width, height, List.copyOf(color), 255, tolerances);
    }

    private Expectation values(int line, Buffer buffer, int offset) {
        List<Tolerance> tolerances = List.of();
        Expectation.Comparison comparison = Expectation.Comparison.NEAR;
        String word = words.oneOf("EQ", "NE", "LT", "LE", "GT", "GE", "TOLERANCE");
        if (word.equals("TOLERANCE")) {
            tolerances = Numbers.tolerances(words);
            words.expect("EQ");
        } else {
            comparison = Expectation.Comparison.valueOf(word);
        }
        DataType type = buffer.type();
        int within = offset % type.size();
        int first = 0;
        while (within > 0 && type.offset(first) < within) {
            first++;
        }
        if (within > 0 && type.offset(first) != within) {
            throw words.error(
                    "IDX counts bytes, and no value of a " + type.name() + " buffer starts at byte " + offset);
        }
        long[] expected = Numbers.expected(words, type, first);
        return new Expectation.Values(
                line, buffer.name(), type, offset - within, first, comparison, expected, tolerances);
    }
}
