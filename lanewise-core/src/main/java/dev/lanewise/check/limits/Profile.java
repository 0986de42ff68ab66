package dev.lanewise.check.limits;

import dev.lanewise.report.Severity;

/** A set of devices, by the limits that all of them offer. */
public enum Profile {
    /** The default. To pass one of its limits is only a warning. */
    DESKTOP("some desktop GPUs allow"),
    /** What Vulkan 1.0 to 1.3 require. */
    MINIMUM("Vulkan guarantees"),
    /** {@code VP_ANDROID_baseline_2022}. */
    ANDROID("Android's baseline guarantees"),
    /** {@code VP_KHR_roadmap_2022}. */
    ROADMAP("the Khronos roadmap guarantees");

    private final String promise;

    Profile(String promise) {
        this.promise = promise;
    }

    /** Returns words that a limit follows. */
    String promise() {
        return promise;
    }

    Severity severity() {
        return this == DESKTOP ? Severity.WARNING : Severity.ERROR;
    }
}
