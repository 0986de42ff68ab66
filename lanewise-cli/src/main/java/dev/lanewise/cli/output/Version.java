package dev.lanewise.cli.output;

import java.util.Objects;

/** The release that is running. */
public final class Version {
    private Version() {}

    /** Returns the version in the jar's manifest. Loose class files have none. */
    public static String current() {
        return Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unreleased");
    }
}
