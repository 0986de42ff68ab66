package dev.lanewise.report;

import java.util.List;

/** Work could not go on: the input is bad or unsupported, or time ran out. The findings say why. */
public final class LanewiseException extends RuntimeException {
    private final List<Finding> findings;

    /** Creates the exception from at least one finding. */
    public LanewiseException(List<Finding> findings) {
        super(findings.getFirst().toString());
        this.findings = List.copyOf(findings);
    }

    /** Creates the exception from one finding. */
    public LanewiseException(Finding finding) {
        this(List.of(finding));
    }

    /** Returns the exception for a file that cannot be used, or a wrong call. */
    public static LanewiseException input(Location location, String message) {
        return new LanewiseException(Finding.error(Kind.INPUT, location, message));
    }

    /** Returns the exception for a module that breaks a rule. */
    public static LanewiseException invalid(Location location, String message) {
        return new LanewiseException(Finding.error(Kind.INVALID, location, message));
    }

    /** Returns the exception for a feature that Lanewise does not implement. */
    public static LanewiseException unsupported(Location location, String feature) {
        return new LanewiseException(Finding.error(Kind.UNSUPPORTED, location, "unsupported: " + feature));
    }

    /** Returns the reasons, never none. */
    public List<Finding> findings() {
        return findings;
    }
}
