package dev.lanewise.cli;

import dev.lanewise.cli.command.CheckCommand;
import dev.lanewise.cli.command.InspectCommand;
import dev.lanewise.cli.command.MapCommand;
import dev.lanewise.cli.command.RunCommand;
import dev.lanewise.cli.command.Subcommand;
import dev.lanewise.cli.command.TestCommand;
import dev.lanewise.cli.command.ValidateCommand;
import dev.lanewise.cli.exec.DriverCommand;
import dev.lanewise.cli.exec.ExecCommand;
import dev.lanewise.cli.output.Format;
import dev.lanewise.cli.output.Terminal;
import dev.lanewise.report.Severity;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The table of subcommands. Reading a command's annotations is slow, so a call builds only the one that it names. */
final class Commands {
    private record Entry(String name, Supplier<Subcommand> create) {}

    private static final List<Entry> ALL = List.of(
            new Entry("run", RunCommand::new),
            new Entry("test", TestCommand::new),
            new Entry("check", CheckCommand::new),
            new Entry("exec", ExecCommand::new),
            new Entry("driver", DriverCommand::new),
            new Entry("validate", ValidateCommand::new),
            new Entry("inspect", InspectCommand::new),
            new Entry("map", MapCommand::new));

    private static final Set<String> JUDGING = Set.of("run", "test", "check", "validate", "exec");

    private static final String EXAMPLES = """

            Examples:
              lanewise run scale.comp --groups 4 --buffer 0=range:f32:256 --push 0.5 --print 0
              lanewise check reduce.comp
              lanewise exec --check -- ./my-tests
              lanewise map --workgroup 16,16 --layout tiled

            'lanewise COMMAND --help' lists a command's options.
            Exit codes: 0 pass, 1 fail, 2 error, 3 unsupported.""";

    private Commands() {}

    /** Returns the parser of one subcommand, or null if there is none of that name. */
    static @Nullable CommandLine named(String name) {
        for (Entry entry : ALL) {
            if (entry.name().equals(name)) {
                return parser(entry).setCommandName("lanewise " + name);
            }
        }
        return null;
    }

    /** Returns the parser of the whole command, for help, completion and mistyped names. */
    static CommandLine all() {
        CommandSpec spec = CommandSpec.create().name("lanewise").addOption(help());
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Print the version.")
                .build());
        spec.addOption(OptionSpec.builder("--completion")
                .description("Print a completion script for bash and zsh.")
                .build());
        spec.usageMessage()
                .description("Runs Vulkan shaders on the CPU, as any GPU legally might.")
                .synopsisSubcommandLabel("COMMAND")
                .commandListHeading("%nCommands:%n")
                .footer(EXAMPLES);
        for (Entry entry : ALL) {
            spec.addSubcommand(entry.name(), parser(entry));
        }
        return new CommandLine(spec).setExpandAtFiles(false);
    }

    static void printHelp(CommandLine parser, Terminal.Stream stream) {
        parser.setUsageHelpWidth(100).setUsageHelpLongOptionsMaxWidth(30).setSeparator(" ");
        parser.usage(stream.text(), stream.colour() ? Ansi.ON : Ansi.OFF);
    }

    private static CommandLine parser(Entry entry) {
        Subcommand command = entry.create().get();
        CommandLine parser = new CommandLine(command).setStopAtPositional(command.runsProgram());
        CommandSpec spec = parser.getCommandSpec();
        spec.addOption(OptionSpec.builder("--format")
                .type(Format.class)
                .initialValue(Format.TEXT)
                .paramLabel("FORMAT")
                .description("The report's form: text (default), json or sarif.")
                .build());
        if (JUDGING.contains(entry.name())) {
            spec.addOption(OptionSpec.builder("--fail-on")
                    .type(Severity.class)
                    .paramLabel("SEVERITY")
                    .description("The least finding that fails: error (default), warning or note.")
                    .build());
        }
        spec.addOption(help());
        spec.usageMessage().abbreviateSynopsis(true).sortOptions(false).optionListHeading("%nOptions:%n");
        return parser.setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setExpandAtFiles(false);
    }

    private static OptionSpec help() {
        return OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Print this help.")
                .build();
    }
}
