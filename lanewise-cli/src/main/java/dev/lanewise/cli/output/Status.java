package dev.lanewise.cli.output;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Severity;
import java.util.List;
import java.util.Locale;

/** How one file fared, from best to worst. The worst status of all files gives the exit code. */
public enum Status {
    PASS(0),
    UNSUPPORTED(3),
    FAIL(1),
    ERROR(2);

    private final int exitCode;

    Status(int exitCode) {
        this.exitCode = exitCode;
    }

    /** Returns the status that follows from the error findings among these. */
    public static Status of(List<Finding> findings) {
        Status status = PASS;
        for (Finding finding : findings) {
            if (finding.severity() == Severity.ERROR) {
                status = status.worse(
                        switch (finding.kind()) {
                            case INPUT -> ERROR;
                            case UNSUPPORTED -> UNSUPPORTED;
                            default -> FAIL;
                        });
            }
        }
        return status;
    }

    public Status worse(Status other) {
        return compareTo(other) >= 0 ? this : other;
    }

    public int exitCode() {
        return exitCode;
    }

    /** Returns the name used in reports. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }
}
