package dev.lanewise.cli;

import dev.lanewise.cli.command.Subcommand;
import dev.lanewise.cli.output.Format;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Status;
import dev.lanewise.cli.output.Terminal;
import dev.lanewise.cli.output.Version;
import dev.lanewise.report.Severity;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The {@code lanewise} command. */
public final class Main {
    /** Room for the recursion over the most deeply nested shader that the limits allow. Untouched pages cost nothing. */
    private static final long STACK_BYTES = Long.getLong("lanewise.stack", 256L << 20);

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(runAsProcess(List.of(arguments)));
    }

    /** Carries out one command line on this process's streams. */
    static int runAsProcess(List<String> arguments) {
        // Keeps picocli from loading java.sql and java.time for converters that no option uses.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        CompletableFuture<Integer> exitCode = new CompletableFuture<>();
        Thread.ofPlatform().name("lanewise").stackSize(STACK_BYTES).start(() -> {
            try {
                exitCode.complete(run(arguments, Terminal.system()));
            } finally {
                exitCode.complete(Status.ERROR.exitCode());
            }
        });
        // On this thread, so that the process never ends with it inside native code.
        CompilerWarmUp.run(arguments);
        return exitCode.join();
    }

    /** Carries out one command line and returns its exit code. */
    public static int run(List<String> arguments, Terminal terminal) {
        try {
            int exitCode = parseAndRun(arguments, terminal);
            // Most often the reader of a pipe has gone, which needs no message.
            return terminal.out().text().checkError() ? Status.ERROR.exitCode() : exitCode;
        } catch (UncheckedIOException e) {
            terminal.err().text().println("lanewise: cannot write the report: " + e.getMessage());
            return Status.ERROR.exitCode();
        } catch (ParameterException mistake) {
            Report report = new Report(Usage.format(arguments), Report.Style.DATA, terminal);
            report.abort(Usage.explain(mistake));
            return report.finish();
        } finally {
            terminal.flush();
        }
    }

    private static int parseAndRun(List<String> arguments, Terminal terminal) {
        CommandLine parser = arguments.isEmpty() ? null : Commands.named(arguments.getFirst());
        if (parser == null) {
            return withoutSubcommand(arguments, terminal);
        }
        parser.parseArgs(arguments.subList(1, arguments.size()).toArray(new String[0]));
        if (parser.isUsageHelpRequested()) {
            Commands.printHelp(parser, terminal.out());
            return 0;
        }
        Subcommand command = parser.getCommand();
        Format format = parser.getCommandSpec().findOption("--format").getValue();
        Report report = new Report(
                format,
                command.style(),
                command.runsProgram() ? new Terminal(terminal.err(), terminal.err()) : terminal);
        report.failOn(parser.getParseResult().matchedOptionValue("--fail-on", Severity.ERROR));
        try {
            command.execute(report);
        } catch (RuntimeException | Error failure) {
            report.abort(failure);
        }
        return command.exitCode(report.finish());
    }

    private static int withoutSubcommand(List<String> arguments, Terminal terminal) {
        if (arguments.equals(List.of("--version")) || arguments.equals(List.of("-V"))) {
            terminal.out().text().println("lanewise " + Version.current());
            return 0;
        }
        if (!arguments.isEmpty() && arguments.getFirst().equals("help")) {
            return parseAndRun(arguments.size() > 1 ? List.of(arguments.get(1), "--help") : List.of("-h"), terminal);
        }
        CommandLine parser = Commands.all();
        if (parser.parseArgs(arguments.toArray(new String[0])).hasMatchedOption("--completion")) {
            terminal.out().text().print(AutoComplete.bash("lanewise", parser));
            return 0;
        }
        Commands.printHelp(parser, parser.isUsageHelpRequested() ? terminal.out() : terminal.err());
        return parser.isUsageHelpRequested() ? 0 : Status.ERROR.exitCode();
    }
}
