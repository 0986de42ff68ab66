package dev.lanewise.driver.hazard;

import dev.lanewise.check.queue.CommandChecker;
import dev.lanewise.check.sync.HostOrder;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One device's {@link CommandChecker}, and what it has found in the running command. */
public final class DeviceHazards {
    private final List<Finding> found = new ArrayList<>();
    private final CommandChecker checker;

    private DeviceHazards(LogicalDevice device) {
        this.checker = new CommandChecker(device.session().options().settings(), found::add);
    }

    /** Returns null unless the checks are on. */
    public static @Nullable DeviceHazards of(LogicalDevice device) {
        return device.session().options().check() ? device.part(DeviceHazards.class, DeviceHazards::new) : null;
    }

    /** Tells of something that the host has seen or done, if the checks are on. */
    public static void onHost(LogicalDevice device, Consumer<HostOrder> news) {
        DeviceHazards hazards = of(device);
        if (hazards != null) {
            news.accept(hazards.checker.tracker().host());
        }
    }

    public CommandChecker checker() {
        return checker;
    }

    /** Returns the findings since the last call. */
    public List<Finding> drain() {
        List<Finding> findings = List.copyOf(found);
        found.clear();
        return findings;
    }
}
