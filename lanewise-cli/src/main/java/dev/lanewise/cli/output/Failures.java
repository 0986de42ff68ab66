package dev.lanewise.cli.output;

import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.List;

/** Turns whatever stopped the work on a file into findings, so that no stack trace reaches the user. */
public final class Failures {
    private Failures() {}

    public static List<Finding> explain(String file, Throwable failure) {
        if (Boolean.getBoolean("lanewise.debug")) {
            failure.printStackTrace(System.err);
        }
        // Worker threads and reflection wrap what went wrong.
        Throwable cause = failure;
        while (!(cause instanceof LanewiseException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (cause instanceof LanewiseException known) {
            return known.findings();
        }
        if (cause instanceof OutOfMemoryError) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            String help = "raise it, as in LANEWISE_JAVA_OPTS=-Xmx" + 2 * megabytes + "m";
            return error(file, "out of memory: the heap's limit is " + megabytes + " MB", help);
        }
        if (cause instanceof StackOverflowError) {
            return error(file, "the input is nested too deeply", "flatten its expressions, types or calls");
        }
        StackTraceElement[] trace = cause.getStackTrace();
        String where = trace.length == 0 ? "" : " (" + trace[0].getFileName() + ":" + trace[0].getLineNumber() + ")";
        String what = cause.getMessage() == null ? "" : ": " + cause.getMessage();
        String help = "this is a bug in Lanewise; LANEWISE_JAVA_OPTS=-Dlanewise.debug=true prints a trace to report";
        return error(file, "internal error" + where + what, help);
    }

    private static List<Finding> error(String file, String message, String help) {
        return List.of(Finding.error(Kind.INPUT, Location.of(file), message).withHelp(help));
    }
}
