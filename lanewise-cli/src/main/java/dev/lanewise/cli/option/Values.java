package dev.lanewise.cli.option;

import dev.lanewise.ir.Dim3;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Readers of option values. Each says what it wanted when it refuses one. */
public final class Values {
    private Values() {}

    /** Reads {@code X[,Y[,Z]]}, where an axis that is left out is 1. */
    public static final class Counts implements ITypeConverter<Dim3> {
        @Override
        public Dim3 convert(String text) {
            return axes(text, 1);
        }
    }

    /** Reads {@code X[,Y[,Z]]}, where an axis that is left out is 0. */
    public static final class Coordinates implements ITypeConverter<Dim3> {
        @Override
        public Dim3 convert(String text) {
            return axes(text, 0);
        }
    }

    /** Reads a whole number from 1 up. */
    public static final class Positive implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return whole(text, 1);
        }
    }

    /** Reads {@code 500ms}, {@code 2.5s}, {@code 10m}, {@code 1h}, or a bare number of seconds. */
    public static final class Time implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            int split = 0;
            while (split < text.length() && !Character.isLetter(text.charAt(split))) {
                split++;
            }
            long unit = switch (text.substring(split).toLowerCase(Locale.ROOT)) {
                case "ms" -> 1_000_000L;
                case "", "s" -> 1_000_000_000L;
                case "m", "min" -> 60_000_000_000L;
                case "h" -> 3_600_000_000_000L;
                default -> 0;
            };
            double nanos;
            try {
                nanos = new BigDecimal(text.substring(0, split).strip()).doubleValue() * unit;
            } catch (NumberFormatException _) {
                nanos = 0;
            }
            if (nanos < 1) {
                throw new TypeConversionException("'" + text + "' is not a time above zero, such as 500ms, 5s or 2m");
            }
            // Capped at some decades, so that a deadline can be added to the clock.
            return Duration.ofNanos((long) Math.min(nanos, 1e18));
        }
    }

    private static Dim3 axes(String text, int missing) {
        String[] parts = text.replace('x', ',').split(",", -1);
        if (parts.length > 3) {
            throw new TypeConversionException("'" + text + "' has more than three numbers; write X[,Y[,Z]]");
        }
        int[] axes = {missing, missing, missing};
        for (int axis = 0; axis < parts.length; axis++) {
            axes[axis] = whole(parts[axis], 0);
        }
        return new Dim3(axes[0], axes[1], axes[2]);
    }

    static int whole(String text, int least) {
        int value;
        try {
            value = Integer.parseInt(text.strip());
        } catch (NumberFormatException _) {
            value = -1;
        }
        if (value < least) {
            throw new TypeConversionException(
                    "'" + text + "' is not a whole number from " + least + " to " + Integer.MAX_VALUE);
        }
        return value;
    }
}
