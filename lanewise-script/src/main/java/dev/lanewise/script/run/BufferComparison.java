package dev.lanewise.script.run;

import dev.lanewise.image.ImageShape;
import dev.lanewise.ir.Dim3;
import dev.lanewise.memory.Storage;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Scalar;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Judges an expectation that two buffers are alike. Padding is not compared. */
final class BufferComparison {
    private static final int BINS = 256;

    private final Expectation.Alike expectation;
    private final Resources resources;
    private final DataType type;
    private final Storage actual;
    private final Storage reference;
    private final int elements;
    private final long values;

    BufferComparison(Expectation.Alike expectation, Resources resources) {
        this.expectation = expectation;
        this.resources = resources;
        type = resources.script().buffer(expectation.buffer()).type();
        actual = resources.storage(expectation.buffer());
        reference = resources.storage(expectation.reference());
        elements = resources.elements(expectation.buffer());
        values = (long) elements * type.fields().size();
    }

    /** Returns why the expectation fails, or null if it holds. */
    @Nullable
    String judge() {
        if (!comparable()) {
            return "cannot compare " + describe(expectation.buffer()) + " with " + describe(expectation.reference());
        }
        if (actual.hasSameBytes(reference)) {
            return null;
        }
        return switch (expectation.measure()) {
            case EQUAL -> differences();
            case RMSE -> beyondTolerance("root mean square error", rootMeanSquare());
            case HISTOGRAM_EMD ->
                type.size() == 4 && type.fields().size() == 4
                        ? beyondTolerance("distance between the histograms", earthMoversDistance())
                        : "histograms need four channels of 8 bits, not " + type.name();
        };
    }

    boolean comparable() {
        DataType other = resources.script().buffer(expectation.reference()).type();
        return type.size() == other.size()
                && type.fields().equals(other.fields())
                && Objects.equals(type.format(), other.format())
                && elements == resources.elements(expectation.reference());
    }

    /** Returns whether an element differs in any bit. */
    boolean differs(int element) {
        for (int field = 0; field < type.fields().size(); field++) {
            int base = element * type.size();
            if (type.get(actual, base, field) != type.get(reference, base, field)) {
                return true;
            }
        }
        return false;
    }

    private String describe(String name) {
        return "'" + name + "' (" + resources.elements(name) + " of "
                + resources.script().buffer(name).type().name() + ")";
    }

    private @Nullable String differences() {
        Differences differences = new Differences();
        for (int element = 0; element < elements; element++) {
            if (differs(element)) {
                int at = element;
                differences.add(() -> place(at) + ": expected " + show(reference, at) + ", got " + show(actual, at));
            }
        }
        return differences.message(elements + (resources.isImage(expectation.buffer()) ? " texels" : " elements")
                + " in '" + expectation.buffer() + "', compared with '" + expectation.reference() + "',");
    }

    private String place(int element) {
        if (!resources.isImage(expectation.buffer())) {
            return "[" + element + "] at byte " + element * type.size();
        }
        ImageShape shape =
                resources.image(expectation.buffer(), expectation.line()).shape();
        Dim3 texel = new Dim3(shape.width(), shape.height(), shape.depth()).cell(element / shape.samples());
        return shape.dimensions() == 3 ? texel.toString() : "(" + texel.x() + "," + texel.y() + ")";
    }

    private String show(Storage storage, int element) {
        StringJoiner text = new StringJoiner(" ");
        int shown = Math.min(type.fields().size(), 16);
        for (int field = 0; field < shown; field++) {
            text.add(type.field(field).scalar().show(type.get(storage, element * type.size(), field)));
        }
        return text + (shown < type.fields().size() ? " ..." : "");
    }

    private @Nullable String beyondTolerance(String measure, double distance) {
        if (distance <= (float) expectation.tolerance()) {
            return null;
        }
        return "the " + measure + " is " + (float) distance + ", over the tolerance of " + expectation.tolerance()
                + "; " + differences();
    }

    private double rootMeanSquare() {
        double sum = 0;
        for (long index = 0; index < values; index++) {
            long left = type.get(actual, 0, index);
            long right = type.get(reference, 0, index);
            Scalar scalar = type.field(index).scalar();
            double difference = left == right ? 0 : scalar.decode(left) - scalar.decode(right);
            sum += difference * difference;
        }
        return Math.sqrt(sum / (double) Math.max(1, values));
    }

    /** Returns the largest distance of any channel, from 0 to 1. */
    private double earthMoversDistance() {
        long[][] surplus = new long[4][BINS];
        for (long index = 0; index < values; index++) {
            surplus[(int) (index % 4)][(int) type.get(actual, 0, index)]++;
            surplus[(int) (index % 4)][(int) type.get(reference, 0, index)]--;
        }
        long most = 0;
        for (long[] channel : surplus) {
            long carried = 0;
            long work = 0;
            for (long bin : channel) {
                carried += bin;
                work += Math.abs(carried);
            }
            most = Math.max(most, work);
        }
        return (double) most / Math.max(1, elements) / BINS;
    }
}
