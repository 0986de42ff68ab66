package dev.lanewise.cli.exec;

import dev.lanewise.cli.option.DeviceOptions;
import dev.lanewise.cli.option.ExecutionOptions;
import dev.lanewise.cli.option.IgnoreOptions;
import dev.lanewise.cli.option.ProfileOptions;
import dev.lanewise.cli.output.Report;
import dev.lanewise.device.Device;
import dev.lanewise.driver.install.Installation;
import dev.lanewise.driver.physical.Advertised;
import dev.lanewise.driver.session.CaptureOptions;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that the driver takes, on the command line and again inside the program. */
public final class ProgramOptions {
    /** The variable that carries them, as words of a shell. */
    static final String VARIABLE = "LANEWISE_DRIVER_OPTIONS";

    @Option(names = "--check", description = "Turn the checks on, on this one device.")
    boolean check;

    @Option(
            names = "--without",
            paramLabel = "NAME",
            split = ",",
            hideParamSyntax = true,
            description = "Hide extensions or features, to try a program's fallback paths.")
    List<String> without = new ArrayList<>();

    @Option(
            names = "--capture",
            paramLabel = "FOLDER",
            description = "Write each command that has a finding as a script.")
    @Nullable
    Path capture;

    @Option(names = "--frames", paramLabel = "FOLDER", description = "Save each image that is presented as a PNG file.")
    @Nullable
    Path frames;

    @Option(names = "--suppressions", paramLabel = "FILE", description = "Leave out the findings that this file lists.")
    @Nullable
    Path suppressions;

    @Option(
            names = "--lose-device",
            description = "Lose the device at a command's first error, so that the program fails.")
    boolean loseDevice;

    @Mixin
    IgnoreOptions ignore = new IgnoreOptions();

    @Mixin
    ProfileOptions limits = new ProfileOptions();

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Mixin
    ExecutionOptions execution = new ExecutionOptions();

    /** Refuses now what would otherwise fail inside the program. */
    void validate() {
        List<String> known = Advertised.names();
        for (String name : without) {
            if (!known.contains(name)) {
                String close = known.stream()
                        .filter(each -> each.toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT)))
                        .findFirst()
                        .map(each -> "; did you mean " + each + "?")
                        .orElse("");
                throw LanewiseException.input(
                        Location.of(Report.CALL),
                        "--without: the driver has no extension or feature '" + name + "'" + close);
            }
        }
        Suppressions.read(suppressions);
        requireFolder("--capture", capture);
        requireFolder("--frames", frames);
    }

    private static void requireFolder(String option, @Nullable Path folder) {
        if (folder != null
                && !(folder.toFile().isDirectory()
                        ? Files.isWritable(folder)
                        : folder.toFile().mkdirs())) {
            throw LanewiseException.input(
                    Location.of(folder.toString()), option + " needs a folder that can be written");
        }
    }

    /** Returns these options as words, for a run on one device. Paths become absolute, as a program may change its folder. */
    List<String> words(Device on, Duration timeout) {
        List<String> words = new ArrayList<>(List.of(on.flags().split(" ", -1)));
        words.addAll(List.of("--threads=" + execution.threads, "--timeout=" + Math.max(1, timeout.toMillis()) + "ms"));
        if (check) {
            words.add("--check");
        }
        if (loseDevice) {
            words.add("--lose-device");
        }
        if (limits.given != null) {
            words.add("--profile=" + limits.given.name().toLowerCase(Locale.ROOT));
        }
        without.forEach(name -> words.add("--without=" + name));
        ignore.kinds.forEach(kind -> words.add("--ignore=" + kind.id()));
        if (capture != null) {
            words.add("--capture=" + capture.toAbsolutePath());
        }
        if (frames != null) {
            words.add("--frames=" + frames.toAbsolutePath());
        }
        if (suppressions != null) {
            words.add("--suppressions=" + suppressions.toAbsolutePath());
        }
        return words;
    }

    DriverOptions forDriver(DriverOptions.@Nullable Mode mode, CaptureOptions.@Nullable Reference reference) {
        DriverOptions.Mode plain = check || capture != null ? DriverOptions.Mode.CHECK : DriverOptions.Mode.RUN;
        return new DriverOptions(
                execution.settings(device.device()),
                Objects.requireNonNullElse(mode, plain),
                limits.given,
                Set.copyOf(without),
                loseDevice,
                capture == null || (mode == DriverOptions.Mode.RECORD) ? null : new CaptureOptions(capture, reference),
                frames);
    }

    /** Returns the variables that put a program on the driver, with these words as its options. */
    static Map<String, String> environment(Installation installation, List<String> words) {
        Map<String, String> variables = installation.environment();
        variables.put(VARIABLE, ShellWords.join(words));
        Installation.signalChaining().ifPresent(library -> {
            variables.put("LD_PRELOAD", appended("LD_PRELOAD", library));
            // AddressSanitizer otherwise refuses to start behind any preloaded library.
            variables.put("ASAN_OPTIONS", appended("ASAN_OPTIONS", "verify_asan_link_order=0"));
        });
        return variables;
    }

    private static String appended(String variable, String item) {
        String list = Objects.requireNonNullElse(System.getenv(variable), "");
        return list.contains(item) ? list : list.isEmpty() ? item : list + ":" + item;
    }
}
