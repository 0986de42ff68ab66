package dev.lanewise.cli.exec;

import dev.lanewise.cli.output.Failures;
import dev.lanewise.compiler.excerpt.FindingText;
import dev.lanewise.coverage.LineObserver;
import dev.lanewise.driver.Driver;
import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.session.CaptureOptions;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.driver.session.Session;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the driver's shim enters Java, inside a program. */
public final class DriverMain {
    @Mixin
    private ProgramOptions options = new ProgramOptions();

    @Option(names = "--journal")
    private @Nullable Path journal;

    @Option(names = "--line-counts")
    private @Nullable Path lineCounts;

    @Option(names = "--mode")
    private DriverOptions.@Nullable Mode mode;

    @Option(names = "--reference-command")
    private long referenceCommand;

    @Option(names = "--reference-file")
    private String referenceFile = "";

    @Option(names = "--any-size")
    private boolean anySize;

    private static @Nullable Session session;
    private static String sessionWords = "";

    private DriverMain() {}

    /** Returns the address of {@code vk_icdGetInstanceProcAddr}, or 0 after saying why there is none. */
    public static long start(String folder) {
        try {
            session();
            return Driver.start(Path.of(folder), DriverMain::session);
        } catch (RuntimeException | Error failure) {
            List<Finding> why = Failures.explain(ProgramOptions.VARIABLE, failure);
            System.err.print(new FindingText(false).render(why));
            return 0;
        }
    }

    /** A program may change the options between one instance and the next. */
    private static synchronized Session session() {
        String words = Libc.getenv(ProgramOptions.VARIABLE);
        if (session == null || !words.equals(sessionWords)) {
            session = parse(words);
            sessionWords = words;
        }
        return session;
    }

    private static Session parse(String words) {
        DriverMain main = new DriverMain();
        try {
            new CommandLine(main)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setOverwrittenOptionsAllowed(true)
                    .setExpandAtFiles(false)
                    .parseArgs(ShellWords.split(words).toArray(new String[0]));
        } catch (CommandLine.ParameterException mistake) {
            throw LanewiseException.input(Location.of(ProgramOptions.VARIABLE), String.valueOf(mistake.getMessage()));
        }
        CaptureOptions.Reference reference = main.referenceCommand == 0
                ? null
                : new CaptureOptions.Reference(main.referenceCommand, main.referenceFile, main.anySize);
        JournalFile.Writer file = main.journal == null ? null : JournalFile.Writer.create(main.journal);
        LineObserver.Counters lines = main.lineCounts == null ? null : CoverageFolder.counters(main.lineCounts);
        return new Session(main.options.forDriver(main.mode, reference), new ProcessJournal(main.options, file, lines));
    }
}
