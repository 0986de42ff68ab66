package dev.lanewise.cli.command;

import dev.lanewise.cli.output.Report;

/** A subcommand. picocli fills in its annotated fields; {@code --format} and {@code --help} are added to each. */
public interface Subcommand {
    /** Does the work and adds a result for each file. It may throw: the report says what went wrong. */
    void execute(Report report);

    /** Returns whether the command runs a program, whose standard output that is and whose arguments follow its name. */
    default boolean runsProgram() {
        return false;
    }

    /** Returns the exit code, once the report is out. */
    default int exitCode(int ofReport) {
        return ofReport;
    }

    /** Returns what standard output is for. */
    default Report.Style style() {
        return Report.Style.VERDICTS;
    }
}
