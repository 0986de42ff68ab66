package dev.lanewise.cli.run;

import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.sweep.outputs.Trial;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the drivers that list a stage's output have in common. */
final class Listings {
    /** The text report stops after about this many lines; JSON has them all. */
    static final int MAX_LINES = 2000;

    static final Shape.Scalar UINT = new Shape.Scalar(Shape.Numeric.UNSIGNED, 32);

    private Listings() {}

    /** Returns such words as "1 draw" and "2 draws". */
    static String counted(long count, String noun) {
        return count + " " + (count == 1 ? noun : noun.equals("vertex") ? "vertices" : noun + "s");
    }

    static void print(PrintWriter out, int count, String noun, IntFunction<String> line) {
        for (int n = 0; n < Math.min(count, MAX_LINES); n++) {
            out.println(line.apply(n));
        }
        printRest(out, count - MAX_LINES, noun);
    }

    static void printRest(PrintWriter out, int left, String noun) {
        if (left > 0) {
            out.println("... and " + counted(left, "more " + noun) + ", which --format json lists");
        }
    }

    /** Returns a JSON array whose elements are made as they are written. */
    static Iterable<Object> lazily(int count, IntFunction<Object> element) {
        return () -> IntStream.range(0, count).mapToObj(element).iterator();
    }

    /** Returns an array of elements of this many words each, for a sweep to compare. */
    static Trial.Output output(String name, Shape element, int words, int[] contents) {
        Shape array = new Shape.Sequence(Shape.Form.ARRAY, element, 0, 4 * words);
        return new Trial.Output(name, Storage.of(contents), array, null);
    }

    static Trial.Output count(String name, long count) {
        return new Trial.Output(name, Storage.of((int) count), UINT, null);
    }

    /** Returns records one after another, sorted: shaders that compact their output may emit it in any order. */
    static int[] sorted(List<int[]> records) {
        return records.stream()
                .sorted(Arrays::compare)
                .flatMapToInt(Arrays::stream)
                .toArray();
    }
}
