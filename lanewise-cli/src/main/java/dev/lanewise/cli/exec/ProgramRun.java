package dev.lanewise.cli.exec;

import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.stores.StoreDigest;
import java.util.ArrayList;
import java.util.List;

/**
 * What one run of a program showed.
 *
 * @param exitCode as a shell gives it: 128 and its number for a signal
 * @param stopped whether the program was ended for taking too long
 * @param usedDriver whether any of its processes loaded the driver
 */
record ProgramRun(
        int exitCode,
        boolean stopped,
        boolean usedDriver,
        long submissions,
        long dispatches,
        long draws,
        List<ProgramFinding> findings,
        List<ShaderUse> shaders,
        List<StoreDigest> digests) {
    static ProgramRun of(int exitCode, boolean stopped, JournalFolder journals) {
        return new ProgramRun(
                exitCode,
                stopped,
                journals.isUsed(),
                journals.count(Journal.Work.SUBMISSION),
                journals.count(Journal.Work.DISPATCH),
                journals.count(Journal.Work.DRAW),
                journals.findings(),
                journals.shaders(),
                journals.digests());
    }

    /** Returns the driver's findings, and then the one on how the program ended, unless it ended well. */
    List<Finding> verdict(String program) {
        List<Finding> all =
                new ArrayList<>(findings.stream().map(ProgramFinding::finding).toList());
        if (stopped) {
            all.add(Finding.error(
                    Kind.TIMEOUT,
                    Location.of(program),
                    "the program ran far longer than on the first device, and was stopped"));
        } else if (exitCode != 0) {
            String signal = exitCode > 128 && exitCode <= 128 + 64
                    ? ", as it does when signal " + (exitCode - 128) + " ends it"
                    : "";
            all.add(Finding.error(
                    Kind.EXPECTATION, Location.of(program), "the program exited with " + exitCode + signal));
        }
        return all;
    }
}
