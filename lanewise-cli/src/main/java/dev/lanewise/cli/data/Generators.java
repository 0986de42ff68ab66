package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The DATA that is computed: {@code zeros}, {@code range}, {@code random} and {@code varied}. */
final class Generators {
    private static final Pattern FORM = Pattern.compile(
            "(?i)(zeros|range|random|varied)(?::([a-z]\\w*))?(?::([^:]*))?(?::(-?\\d{1,9})\\.\\.(-?\\d{1,9}))?");
    private static final int VARIED_HIGH = 1023;

    /** Varied floats are multiples of one over this, so that their sums are exact in any order. */
    private static final int VARIED_STEPS = 64;

    private final String name;
    private final SplittableRandom random;
    private final int low;
    private final int high;

    private Generators(String name, long seed, int low, int high) {
        this.name = name;
        this.random = new SplittableRandom(seed);
        this.low = low;
        this.high = high;
    }

    static boolean isGenerator(String text) {
        return switch (text.split(":", 2)[0].toLowerCase(Locale.ROOT)) {
            case "zeros", "range", "random", "varied" -> true;
            default -> false;
        };
    }

    /** Without a type, the count is of the elements of the block's runtime array, and all before that is filled too. */
    static Data read(String text, Slots block, long seed, Location option) {
        Matcher form = FORM.matcher(text);
        String name = text.split(":", 2)[0].toLowerCase(Locale.ROOT);
        NumberType type = form.matches() && form.group(2) != null ? NumberType.named(form.group(2)) : null;
        Slots slots = type == null ? block : Slots.arrayOf(type);
        Member array = Member.of(slots).runtimeArray();
        if (!form.matches()
                || (type == null && (form.group(2) != null || block == Slots.UNDECLARED))
                || (array != null && form.group(3) == null)
                || (form.group(4) != null && !name.equals("varied"))) {
            throw LanewiseException.input(
                    option,
                    "write " + name + ":TYPE:COUNT, or " + name + ":COUNT for the shader's own type; the types are "
                            + NumberType.NAMES);
        }
        String digits = Objects.requireNonNullElse(form.group(3), "1");
        if (!Cells.isDigits(digits)) {
            throw LanewiseException.input(option, NumberType.quote(digits) + " is not a count");
        }
        int low = form.group(4) == null ? 0 : Integer.parseInt(form.group(4));
        int high = form.group(5) == null ? VARIED_HIGH : Integer.parseInt(form.group(5));
        if (low > high) {
            throw LanewiseException.input(option, "the range " + low + ".." + high + " is empty");
        }
        double count = Double.parseDouble(digits);
        Storage storage = Data.allocate(
                array == null
                        ? Member.of(slots).end()
                        : array.offset() + count * ((Shape.Sequence) array.shape()).stride(),
                option);
        if (!name.equals("zeros")) {
            new Generators(name, seed, low, high).fill(storage, slots, type);
        }
        return Data.of(storage, type);
    }

    private void fill(Storage storage, Slots slots, @Nullable NumberType packed) {
        for (long n = 0; n < slots.count(); n++) {
            Slots.Slot slot = packed == null ? slots.at(n) : new Slots.Slot(n * packed.bytes(), packed);
            if (slot.end() > storage.size()) {
                return;
            }
            NumberType type = slot.type();
            long bits = switch (name) {
                case "range" -> type.fromCount(n);
                case "random" -> random(type);
                default -> varied(type);
            };
            storage.set((int) slot.offset(), type.bytes(), bits);
        }
    }

    /** Floats are multiples of their last place in [0, 1), so that none rounds up to 1. */
    private long random(NumberType type) {
        int places = type.precision();
        long bits = random.nextLong();
        return type.isFloat() ? type.fromDouble(Math.scalb((double) (bits >>> (64 - places)), -places)) : bits;
    }

    /** Half of the integers are drawn from a shorter range, so that small ones and repeats are common. */
    private long varied(NumberType type) {
        if (type.isFloat()) {
            return type.fromDouble((double) random.nextInt(1, VARIED_STEPS + 1) / VARIED_STEPS);
        }
        int span = high - low + 1;
        int shorter = random.nextBoolean() ? 0 : random.nextInt(Integer.SIZE - Integer.numberOfLeadingZeros(span));
        return type.fromCount(low + (long) random.nextInt(span >> shorter));
    }
}
