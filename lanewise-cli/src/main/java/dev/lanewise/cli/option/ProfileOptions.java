package dev.lanewise.cli.option;

import dev.lanewise.check.Checker;
import dev.lanewise.check.limits.Profile;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names the limits to hold shaders to. */
public final class ProfileOptions {
    @Option(
            names = "--profile",
            paramLabel = "PROFILE",
            description =
                    "Make errors of the limits of: minimum (Vulkan's), android or roadmap. Default: warn past desktop.")
    public @Nullable Profile given;

    public Profile profile() {
        return Objects.requireNonNullElse(given, Profile.DESKTOP);
    }

    /** Returns a checker if checks are asked for, as a profile does too. */
    public @Nullable Checker checker(boolean check) {
        return check || given != null ? new Checker(profile(), List.of()) : null;
    }
}
