package dev.lanewise.cli.run;

import dev.lanewise.cli.output.Report;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;

/**
 * The two sides of an option's {@code BINDING=VALUE}.
 *
 * @param where the option, cut short, as the place of findings about it
 */
record Assignment(String target, String value, Location where) {
    static Assignment parse(String option, String text) {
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
