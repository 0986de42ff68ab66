package dev.lanewise.junit;

import dev.lanewise.compiler.excerpt.FindingText;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Severity;
import java.util.List;

/** Assertions on findings. */
public final class Findings {
    private Findings() {}

    /**
     * Fails if any finding is an error. The message shows all of them, with their source lines, as the command line
     * does.
     *
     * @param findings such as {@link dev.lanewise.Dispatch#check} returns
     */
    public static void assertNoErrors(List<Finding> findings) {
        if (findings.stream().anyMatch(finding -> finding.severity() == Severity.ERROR)) {
            throw new AssertionError(render(findings));
        }
    }

    static String render(List<Finding> findings) {
        return "\n" + new FindingText(false).render(findings);
    }
}
