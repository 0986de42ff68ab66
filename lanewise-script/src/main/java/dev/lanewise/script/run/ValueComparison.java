package dev.lanewise.script.run;

import dev.lanewise.memory.Storage;
import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Expectation;
import dev.lanewise.script.model.Scalar;
import dev.lanewise.script.model.Tolerance;
import org.jspecify.annotations.Nullable;

/** Judges an expectation on consecutive values. */
final class ValueComparison {
    private ValueComparison() {}

    /** Returns why the expectation fails, or null if it holds. */
    static @Nullable String judge(Expectation.Values expectation, Storage storage) {
        DataType type = expectation.type();
        int base = expectation.base();
        long[] expected = expectation.expected();
        long last = expectation.first() + expected.length - 1L;
        long end = base + type.offset(last) + type.field(last).scalar().bytes();
        if (end > storage.size()) {
            return "the expected values reach byte " + end + ", but '" + expectation.buffer() + "' has "
                    + storage.size();
        }
        Differences differences = new Differences();
        for (int n = 0; n < expected.length; n++) {
            long index = (long) expectation.first() + n;
            DataType.Field field = type.field(index);
            long wanted = expected[n];
            long actual = type.get(storage, base, index);
            if (!holds(expectation, field, wanted, actual)) {
                differences.add(() ->
                        Differences.place(type, base, index) + ": expected " + describe(expectation, field, wanted)
                                + ", got " + field.scalar().show(actual));
            }
        }
        return differences.message(
                expected.length + (expected.length == 1 ? " value" : " values") + " in '" + expectation.buffer() + "'");
    }

    private static boolean holds(Expectation.Values expectation, DataType.Field field, long wanted, long actual) {
        Scalar scalar = field.scalar();
        Expectation.Comparison comparison = expectation.comparison();
        if (!scalar.isFloat() && comparison != Expectation.Comparison.NEAR) {
            int order = scalar.compare(actual, wanted);
            return relates(comparison, order == 0, order, 0);
        }
        double value = scalar.decode(actual);
        double expected = scalar.isFloat() ? Double.longBitsToDouble(wanted) : scalar.decode(wanted);
        double stored = scalar.isFloat() ? scalar.decode(scalar.encode(expected)) : expected;
        boolean equal = comparison == Expectation.Comparison.NEAR
                ? tolerance(expectation, field).allows(scalar == Scalar.FLOAT16 ? (float) expected : stored, value)
                : Tolerance.FLOAT.allows(stored, value);
        return relates(comparison, equal, value, stored);
    }

    private static boolean relates(Expectation.Comparison comparison, boolean equal, double actual, double expected) {
        return switch (comparison) {
            case EQ, NEAR -> equal;
            case NE -> !equal;
            case LT -> actual < expected;
            case LE -> actual <= expected;
            case GT -> actual > expected;
            case GE -> actual >= expected;
        };
    }

    private static Tolerance tolerance(Expectation.Values expectation, DataType.Field field) {
        return Tolerance.of(expectation.tolerances(), field.component(), Tolerance.FLOAT);
    }

    private static String describe(Expectation.Values expectation, DataType.Field field, long wanted) {
        String value = field.scalar().isFloat()
                ? Scalar.DOUBLE.show(wanted)
                : field.scalar().show(wanted);
        return switch (expectation.comparison()) {
            case EQ -> value;
            case NEAR -> value + " within " + tolerance(expectation, field);
            case NE -> "anything but " + value;
            case LT -> "less than " + value;
            case LE -> "at most " + value;
            case GT -> "more than " + value;
            case GE -> "at least " + value;
        };
    }
}
