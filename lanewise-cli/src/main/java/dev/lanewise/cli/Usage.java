package dev.lanewise.cli;

import dev.lanewise.cli.command.Subcommand;
import dev.lanewise.cli.output.Format;
import dev.lanewise.cli.output.Report;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Explains a command line that could not be parsed. */
final class Usage {
    private Usage() {}

    /** Finds the format that was asked for, although the parser gave up. */
    static Format format(List<String> arguments) {
        for (Format format : Format.values()) {
            for (int at = 0; at < arguments.size(); at++) {
                String joined = at == 0 ? "" : arguments.get(at - 1) + "=" + arguments.get(at);
                String wanted = "--format=" + format;
                if (wanted.equalsIgnoreCase(joined) || wanted.equalsIgnoreCase(arguments.get(at))) {
                    return format;
                }
            }
        }
        return Format.TEXT;
    }

    static LanewiseException explain(ParameterException mistake) {
        String help = "'" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help' shows the usage";
        String message = String.valueOf(mistake.getMessage());
        if (mistake instanceof UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            boolean top = !(mistake.getCommandLine().getCommand() instanceof Subcommand);
            String what = unmatched.isUnknownOption() ? "unknown option" : top ? "unknown command" : "extra argument";
            message = what + " '" + unmatched.getUnmatched().getFirst() + "'";
            if (!unmatched.getSuggestions().isEmpty()) {
                help = "did you mean " + String.join(" or ", unmatched.getSuggestions()) + "?";
            }
        } else if (mistake.getArgSpec() != null && mistake.getArgSpec().type().isEnum()) {
            message = message.toLowerCase(Locale.ROOT).replace(" (case-insensitive)", "");
        }
        message = message.replace("option option", "option");
        message = message.substring(0, 1).toLowerCase(Locale.ROOT) + message.substring(1);
        return new LanewiseException(
                Finding.error(Kind.INPUT, Location.of(Report.CALL), message).withHelp(help));
    }
}
