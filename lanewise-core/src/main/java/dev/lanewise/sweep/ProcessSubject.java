package dev.lanewise.sweep;

import dev.lanewise.device.Device;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.stores.StoreDigest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A whole program, which a sweep starts once for each device. It may choose its shaders by what the device reports, so
 * they are only known once it has run.
 */
public interface ProcessSubject {
    /**
     * What one run showed.
     *
     * @param findings those of the checks. An exit code other than 0 is an error of kind {@code expectation}, at the same
     *     location on every device, and a run that was stopped is one of kind {@code timeout}.
     * @param shaders those that ran, by a name that is the same in every run
     */
    record Outcome(List<Finding> findings, Map<String, ShaderSummary> shaders) {}

    /** Runs the program with the checks on. The first call is for the device that the sweep starts from. */
    Outcome check(Device device, Duration timeout);

    /** Runs the program under a {@link DigestRecorder}, and returns what that handed on, process by process. */
    List<StoreDigest> record(Device device, Duration timeout);

    /** Returns a shader that an outcome or a digest named, or null if it cannot be had. */
    @Nullable
    SweptShader shader(String name);

    /** Returns the text of a line of source, or null if there is none. */
    @Nullable
    String line(Location location);
}
