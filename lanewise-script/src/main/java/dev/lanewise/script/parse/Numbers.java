package dev.lanewise.script.parse;

import dev.lanewise.script.model.DataType;
import dev.lanewise.script.model.Scalar;
import dev.lanewise.script.model.Tolerance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Number literals, and lists of them. */
final class Numbers {
    private long[] values = new long[16];
    private int count;

    /** Returns a decimal or hexadecimal integer's low 64 bits, or null if the word is none or has more. */
    static @Nullable Long integer(String word) {
        boolean negative = word.startsWith("-");
        String digits = negative || word.startsWith("+") ? word.substring(1) : word;
        boolean hex = digits.startsWith("0x") || digits.startsWith("0X");
        if (digits.isEmpty() || !isDigit(digits.charAt(0)) || digits.indexOf('+') >= 0) {
            return null;
        }
        try {
            long value = hex ? Long.parseUnsignedLong(digits.substring(2), 16) : Long.parseUnsignedLong(digits);
            return negative ? -value : value;
        } catch (NumberFormatException notAnInteger) {
            return null;
        }
    }

    /** Returns the number that a word stands for, or null. A hexadecimal integer is a number here, and not bits. */
    static @Nullable Double real(String word) {
        double sign = word.startsWith("-") ? -1 : 1;
        String digits = sign < 0 || word.startsWith("+") ? word.substring(1) : word;
        if (digits.equalsIgnoreCase("nan")) {
            return Double.NaN;
        }
        if (digits.equalsIgnoreCase("inf") || digits.equalsIgnoreCase("infinity")) {
            return sign * Double.POSITIVE_INFINITY;
        }
        if (digits.isEmpty() || !(isDigit(digits.charAt(0)) || digits.charAt(0) == '.')) {
            return null;
        }
        Long hex = digits.startsWith("0x") || digits.startsWith("0X") ? integer(digits) : null;
        try {
            return sign * (hex == null ? Double.parseDouble(digits) : Scalar.UINT64.decode(hex));
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /** Takes a value and returns the bits that a buffer holds for it. Integers wrap around, as in Amber. */
    static long stored(Words words, Scalar scalar) {
        String what = "a value of type " + scalar.word();
        if (scalar.isFloat()) {
            return scalar.encode(words.real(what));
        }
        String word = words.next(what);
        Long value = integer(word);
        if (value == null) {
            throw words.unexpected(what, word);
        }
        return scalar.wrap(value);
    }

    /** Takes the rest of a command as the values of an expectation, starting with the field at {@code first}. */
    static long[] expected(Words words, DataType type, int first) {
        Numbers numbers = new Numbers();
        do {
            Scalar scalar = type.field((long) first + numbers.count).scalar();
            numbers.add(
                    scalar.isFloat()
                            ? Double.doubleToRawLongBits(words.real("a value of type " + scalar.word()))
                            : stored(words, scalar));
        } while (words.moreOnLine());
        return numbers.toArray();
    }

    /** Takes up to four tolerances, each perhaps a percentage. */
    static List<Tolerance> tolerances(Words words) {
        List<Tolerance> tolerances = new ArrayList<>();
        do {
            String word = words.next("a tolerance");
            Double amount = real(withoutPercent(word));
            if (amount == null || amount.isNaN()) {
                throw words.unexpected("a tolerance", word);
            }
            tolerances.add(new Tolerance(amount, word.endsWith("%") || words.accept("%")));
            words.accept(",");
        } while (tolerances.size() < 4 && real(withoutPercent(words.peek())) != null);
        return List.copyOf(tolerances);
    }

    /** Takes the next value of a run of elements. */
    void take(Words words, DataType type) {
        add(stored(words, type.field(count).scalar()));
    }

    void add(long value) {
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count);
        }
        values[count++] = value;
    }

    long[] toArray() {
        return Arrays.copyOf(values, count);
    }

    private static String withoutPercent(String word) {
        return word.endsWith("%") ? word.substring(0, word.length() - 1) : word;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
