package dev.lanewise.cli.bind;

import dev.lanewise.cli.output.Report;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;

/**
 * The two sides of an option's {@code BINDING=VALUE}.
 *
 * @param where the option, cut short, as the place of findings about it
 */
public record Assignment(String target, String value, Location where) {
    static List<Assignment> parseAll(String option, List<String> texts) {
        return texts.stream().map(text -> parse(option, text)).toList();
    }

    public static Assignment parse(String option, String text) {
        int equals = text.indexOf('=');
        if (equals < 1 || equals == text.length() - 1) {
            throw LanewiseException.input(
                    Location.of(Report.CALL),
                    option + " needs a binding, = and a value, as in " + option + " 0=" + text.replace("=", ""));
        }
        String target = text.substring(0, equals);
        return new Assignment(target, text.substring(equals + 1), Location.of(option + " " + target));
    }
}
