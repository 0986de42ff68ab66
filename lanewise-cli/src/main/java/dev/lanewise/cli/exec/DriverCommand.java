package dev.lanewise.cli.exec;

import dev.lanewise.cli.command.Subcommand;
import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import dev.lanewise.driver.install.Installation;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** {@code lanewise driver}. */
@CommandLine.Command(description = "Print the environment that puts Vulkan programs on Lanewise.", footer = """

        Findings then go to each program's standard error as they arise.

        Examples:
          eval "$(lanewise driver --check --lose-device)"; ctest
          lanewise driver --subgroup-size 8 --format json""")
public final class DriverCommand implements Subcommand {
    @Mixin
    private ProgramOptions options = new ProgramOptions();

    @Override
    public Report.Style style() {
        return Report.Style.DATA;
    }

    @Override
    public void execute(Report report) {
        options.validate();
        List<String> words = options.words(options.device.device(), options.execution.timeout);
        Map<String, String> environment = ProgramOptions.environment(Installation.prepare(DriverTraining.class), words);
        report.attempt(
                Report.CALL,
                () -> Result.of(Report.CALL, List.of())
                        .withField("environment", environment)
                        .withText(out -> environment.forEach(
                                (name, value) -> out.println("export " + name + "=" + ShellWords.quote(value)))));
    }
}
