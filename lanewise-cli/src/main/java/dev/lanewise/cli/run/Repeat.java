package dev.lanewise.cli.run;

import dev.lanewise.cli.option.Values;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** How often to dispatch: until the count is reached or the time has passed. */
public record Repeat(int count, Duration time) {
    /** The most dispatches in one run, as each is listed in the report. */
    public static final int MAX_COUNT = 10_000_000;

    private static final Duration FOREVER = Duration.ofNanos(Long.MAX_VALUE);

    public static final Repeat ONCE = new Repeat(1, FOREVER);

    /** Returns whether another dispatch follows those done in this time. */
    public boolean wantsMore(int done, long nanos) {
        return done < count && nanos < time.toNanos();
    }

    /** Reads a count, or a time with its unit. */
    public static final class Reader implements ITypeConverter<Repeat> {
        @Override
        public Repeat convert(String text) {
            if (!text.isEmpty() && Character.isLetter(text.charAt(text.length() - 1))) {
                return new Repeat(MAX_COUNT, new Values.Time().convert(text));
            }
            int count = new Values.Positive().convert(text);
            if (count > MAX_COUNT) {
                throw new TypeConversionException(count + " is over the limit of " + MAX_COUNT);
            }
            return new Repeat(count, FOREVER);
        }
    }
}
