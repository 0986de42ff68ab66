package dev.lanewise.driver.session;

import dev.lanewise.check.limits.Profile;
import dev.lanewise.pipeline.Settings;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How the driver behaves for a program.
 *
 * @param settings the device, the threads and the timeout
 * @param profile the limits that were asked for, if any
 * @param without the extensions and features that are hidden
 * @param loseDevice whether an error finding loses the device, so that the program itself fails
 * @param capture null unless commands are to be written as scripts
 * @param frames the folder for pictures of what is presented, if they are wanted
 */
public record DriverOptions(
        Settings settings,
        Mode mode,
        @Nullable Profile profile,
        Set<String> without,
        boolean loseDevice,
        @Nullable CaptureOptions capture,
        @Nullable Path frames) {
    /** What is done beside running the program. */
    public enum Mode {
        RUN,
        CHECK,
        /** Checks, and tells the journal of each shader that runs. */
        SWEEP,
        /** Tells the journal what each command stores, so that a sweep can find where two devices part. */
        RECORD;

        public boolean isSweep() {
            return this == SWEEP || this == RECORD;
        }
    }

    /** Returns the limits that the checks apply, and that the device then keeps to. */
    public Profile limits() {
        return Objects.requireNonNullElse(profile, Profile.DESKTOP);
    }

    /** Returns whether the checks are on. */
    public boolean check() {
        return mode == Mode.CHECK || mode == Mode.SWEEP;
    }
}
