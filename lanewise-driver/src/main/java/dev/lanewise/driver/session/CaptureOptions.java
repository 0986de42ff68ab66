package dev.lanewise.driver.session;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where commands are captured.
 *
 * @param reference the one command to capture; or null for each that has a new finding
 */
public record CaptureOptions(Path folder, @Nullable Reference reference) {
    /**
     * A command whose results on this device are right, and differ on another.
     *
     * @param command counts a device's dispatches and draws from 1
     * @param anySize whether the script leaves the subgroup size open
     */
    public record Reference(long command, String file, boolean anySize) {}
}
