package dev.lanewise.cli.data;

import dev.lanewise.ir.Shape;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One member's numbers in a list such as {@code count=4,gravity=0,-9.8,0}. */
public record NamedValue(String name, List<String> numbers) {
    private static final Pattern START = Pattern.compile("(?:^|,)\\s*+([A-Za-z_$@][\\w.$@\\[\\]]*+)\\s*+=");

    /** Returns where in a text the first name starts, with the comma before it, or -1. */
    public static int start(String text) {
        Matcher name = START.matcher(text);
        return text.indexOf('=') >= 0 && name.find() && FileKind.of(text) == null ? name.start() : -1;
    }

    /** Reads the values from the first name on. Brackets round numbers mean nothing. */
    public static List<NamedValue> parse(String text) {
        List<MatchResult> names = START.matcher(text).results().toList();
        List<NamedValue> values = new ArrayList<>();
        for (int n = 0; n < names.size(); n++) {
            String numbers = text.substring(
                    names.get(n).end(), n + 1 < names.size() ? names.get(n + 1).start() : text.length());
            values.add(new NamedValue(
                    names.get(n).group(1),
                    Stream.of(numbers.replaceAll("[()\\[\\]{}]", "").split(",", -1))
                            .map(String::strip)
                            .toList()));
        }
        return values;
    }

    /** Returns the same numbers under the name that follows {@code prefix} and a dot, if the name starts so. */
    public NamedValue within(String prefix) {
        return !prefix.isEmpty() && name.startsWith(prefix + ".")
                ? new NamedValue(name.substring(prefix.length() + 1), numbers)
                : this;
    }

    /** Returns the data with these numbers in a member. An array may get fewer than it holds. */
    public Data writeTo(Data data, Member member, Location where) {
        boolean pointer = numbers.size() == 1 && AddressSlot.isSpeltBy(numbers.getFirst());
        long wanted = member.slots().count();
        if (!pointer && (numbers.size() > wanted || (numbers.size() < wanted && !member.isForm(Shape.Form.ARRAY)))) {
            throw LanewiseException.input(
                    where,
                    "`" + name + "` takes " + wanted + (wanted == 1 ? " number" : " numbers") + ", not "
                            + numbers.size());
        }
        Data grown = data.grownTo(
                member.offset() + member.slots().bytesOf(pointer ? Math.min(2, wanted) : numbers.size()), where);
        return DataReader.fill(grown, member, numbers, where);
    }

    @Override
    public String toString() {
        return name + "=" + String.join(",", numbers);
    }
}
