package dev.lanewise.lower;

import dev.lanewise.ir.Shape;
import dev.lanewise.lower.number.Ints;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Formats as C's printf does, with GL_EXT_debug_printf's vectors: {@code %v3f} prints three floats with commas between.
 * A specifier that makes no sense, or has no argument left, stays as it was written.
 */
final class PrintfFormat {
    private static final Pattern SPECIFIER = Pattern.compile(
            "%%|%([-+ #0]{0,5})(\\d{0,3})(?:\\.(\\d{0,3}))?(?:v[234])?(?:l{1,2}|h{1,2})?(?:v[234])?([diouxXaAeEfFgGp])(l?)");

    private static final int DEFAULT_PRECISION = 6;

    private final Printf call;
    private final long[] operands;

    PrintfFormat(Printf call, long[] operands) {
        this.call = call;
        this.operands = operands;
    }

    String text() {
        StringBuilder text = new StringBuilder();
        Matcher specifier = SPECIFIER.matcher(call.format());
        int argument = 0;
        int operand = 0;
        int end = 0;
        while (specifier.find()) {
            text.append(call.format(), end, specifier.start());
            end = specifier.end();
            if (specifier.group().equals("%%")) {
                text.append('%');
            } else if (argument == call.arguments().size()) {
                text.append(specifier.group());
            } else {
                Printf.Argument next = call.arguments().get(argument++);
                for (int n = 0; n < next.count(); n++) {
                    text.append(n == 0 ? "" : ", ").append(scalar(specifier, next.type(), operands[operand++]));
                }
                // The extension spells a 64-bit integer `%ul`; after anything else an `l` is just text.
                text.append(specifier.group(4).equals("u") && next.type().bits() == 64 ? "" : specifier.group(5));
            }
        }
        return text.append(call.format(), end, call.format().length()).toString();
    }

    private static String scalar(Matcher specifier, Shape.Scalar type, long bits) {
        String flags = specifier.group(1);
        String digits = specifier.group(3);
        int precision = digits == null ? -1 : digits.isEmpty() ? 0 : Integer.parseInt(digits);
        char written = specifier.group(4).charAt(0);
        char conversion = Character.toLowerCase(written);
        boolean real = "aefg".indexOf(conversion) >= 0;
        String body = real
                ? real(conversion, number(type, bits), precision)
                : integer(conversion, type.bits(), bits, precision, flags.contains("#"));
        if (!body.startsWith("-") && (real || conversion == 'd' || conversion == 'i')) {
            body = (flags.contains("+") ? "+" : flags.contains(" ") ? " " : "") + body;
        }
        int width = specifier.group(2).isEmpty() ? 0 : Integer.parseInt(specifier.group(2));
        boolean zeros = flags.contains("0") && (real ? Double.isFinite(number(type, bits)) : precision < 0);
        String padded = padded(body, Math.max(0, width - body.length()), flags.contains("-"), zeros);
        return written == conversion ? padded : padded.toUpperCase(Locale.ROOT);
    }

    private static String padded(String body, int missing, boolean left, boolean zeros) {
        if (left || !zeros) {
            return left ? body + " ".repeat(missing) : " ".repeat(missing) + body;
        }
        int prefix = "+- ".indexOf(body.charAt(0)) >= 0 ? 1 : 0;
        prefix += body.startsWith("0x", prefix) ? 2 : 0;
        return body.substring(0, prefix) + "0".repeat(missing) + body.substring(prefix);
    }

    private static double number(Shape.Scalar type, long bits) {
        return type.numeric() == Shape.Numeric.FLOAT
                ? ScalarText.real(type.bits(), bits)
                : type.numeric() == Shape.Numeric.BOOL
                        ? (double) bits
                        : Double.parseDouble(ScalarText.format(type, bits));
    }

    private static String integer(char conversion, int width, long bits, int precision, boolean alternate) {
        long signed = Ints.signExtend(bits, width);
        boolean negative = (conversion == 'd' || conversion == 'i') && signed < 0;
        int radix = conversion == 'o' ? 8 : conversion == 'x' || conversion == 'p' ? 16 : 10;
        String digits = Long.toUnsignedString(negative ? -signed : bits & Ints.mask(width), radix);
        boolean marked = conversion == 'p' || (alternate && bits != 0);
        String prefix = negative ? "-" : marked && radix == 16 ? "0x" : marked && radix == 8 ? "0" : "";
        return prefix + "0".repeat(Math.max(0, precision - digits.length())) + digits;
    }

    private static String real(char conversion, double value, int asked) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        String sign = Math.copySign(1, value) < 0 ? "-" : "";
        if (Double.isInfinite(value)) {
            return sign + "inf";
        }
        int precision = asked < 0 ? DEFAULT_PRECISION : asked;
        BigDecimal exact = new BigDecimal(Math.abs(value));
        return sign
                + switch (conversion) {
                    case 'f' ->
                        exact.setScale(precision, RoundingMode.HALF_EVEN).toPlainString();
                    case 'e' -> scientific(exact, precision, false);
                    case 'g' -> general(exact, Math.max(1, precision));
                    default ->
                        Double.toHexString(Math.abs(value)).replace(".0p", "p").replaceFirst("p(?=\\d)", "p+");
                };
    }

    private static String general(BigDecimal exact, int digits) {
        BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
        int exponent = exponent(rounded);
        return exponent < -4 || exponent >= digits
                ? scientific(exact, digits - 1, true)
                : rounded.stripTrailingZeros().toPlainString();
    }

    private static String scientific(BigDecimal exact, int decimals, boolean trimmed) {
        BigDecimal rounded = exact.round(new MathContext(decimals + 1, RoundingMode.HALF_EVEN));
        int exponent = exponent(rounded);
        BigDecimal mantissa = rounded.movePointLeft(exponent).setScale(decimals, RoundingMode.HALF_EVEN);
        String power = (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
        return (trimmed ? mantissa.stripTrailingZeros() : mantissa).toPlainString() + power;
    }

    private static int exponent(BigDecimal number) {
        return number.signum() == 0 ? 0 : number.precision() - number.scale() - 1;
    }
}
