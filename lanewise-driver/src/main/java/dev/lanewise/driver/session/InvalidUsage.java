package dev.lanewise.driver.session;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/** Ends a call or a command that breaks a rule of the API, or needs what the driver lacks. It becomes a finding. */
public final class InvalidUsage extends RuntimeException {
    private final Kind kind;
    private final @Nullable String rule;

    /** {@code rule} is the VUID, if one fits. */
    public InvalidUsage(Kind kind, @Nullable String rule, String message) {
        super(message, null, false, false);
        this.kind = kind;
        this.rule = rule;
    }

    public InvalidUsage(@Nullable String rule, String message) {
        this(Kind.INVALID, rule, message);
    }

    public static InvalidUsage unsupported(String feature) {
        return new InvalidUsage(Kind.UNSUPPORTED, null, "unsupported: " + feature);
    }

    /** Returns this with words before its message, and with a rule if it has none. */
    public InvalidUsage within(String context, String otherwise) {
        return new InvalidUsage(kind, rule == null ? otherwise : rule, context + getMessage());
    }

    /** Returns the finding, placed at the function that the program called. */
    public Finding at(String entryPoint) {
        Finding finding = Finding.error(kind, Location.of(entryPoint), String.valueOf(getMessage()));
        // Rules on what is bound hold for dispatches and draws alike, under the name of each command.
        boolean draws = entryPoint.startsWith("vkCmdDraw");
        return rule == null ? finding : finding.withRule(draws ? rule.replace("vkCmdDispatch", entryPoint) : rule);
    }
}
