package dev.lanewise.compiler.excerpt;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Severity;
import java.util.function.UnaryOperator;

/** Changes to a finding for which the API has no method. */
public final class Findings {
    private Findings() {}

    /** Returns a copy with another severity and message. */
    public static Finding reworded(Finding finding, Severity severity, String message) {
        return copy(finding, severity, message, UnaryOperator.identity());
    }

    /** Returns a copy with its message, notes and help passed through {@code words}. */
    public static Finding reworded(Finding finding, UnaryOperator<String> words) {
        return copy(finding, finding.severity(), words.apply(finding.message()), words);
    }

    private static Finding copy(Finding finding, Severity severity, String message, UnaryOperator<String> words) {
        Finding copy = Finding.of(finding.kind(), severity, finding.location(), message)
                .withCount(finding.count());
        for (Finding.Related related : finding.related()) {
            copy = copy.withRelated(related.location(), words.apply(related.message()));
        }
        copy = finding.rule() == null ? copy : copy.withRule(finding.rule());
        copy = finding.device() == null ? copy : copy.withDevice(finding.device());
        return finding.help() == null ? copy : copy.withHelp(words.apply(finding.help()));
    }
}
