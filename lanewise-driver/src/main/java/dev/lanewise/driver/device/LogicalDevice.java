package dev.lanewise.driver.device;

import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.physical.PhysicalDevice;
import dev.lanewise.driver.session.Session;
import dev.lanewise.memory.AddressSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** A {@code VkDevice}. */
public final class LogicalDevice extends VulkanObject {
    private final PhysicalDevice physicalDevice;
    private final Predicate<String> features;
    private final AddressSpace addresses = new AddressSpace();
    private final Map<Class<?>, Object> parts = new ConcurrentHashMap<>();
    private final List<Runnable> releases = new ArrayList<>();
    private boolean executing;
    private volatile boolean lost;

    public LogicalDevice(PhysicalDevice physicalDevice, Predicate<String> features) {
        super(physicalDevice);
        this.physicalDevice = physicalDevice;
        this.features = features;
    }

    @Override
    protected boolean isDispatchable() {
        return true;
    }

    public PhysicalDevice physicalDevice() {
        return physicalDevice;
    }

    public Session session() {
        return physicalDevice.session();
    }

    /** Returns whether the program enabled a feature, by its name in Vulkan. */
    public boolean isEnabled(String feature) {
        return features.test(feature);
    }

    public AddressSpace addresses() {
        return addresses;
    }

    /** Returns the device's one instance of a class, which is made when it is first asked for. */
    public <T> T part(Class<T> type, Function<LogicalDevice, T> factory) {
        Object part = parts.get(type);
        if (part == null) {
            synchronized (parts) {
                part = parts.get(type);
                if (part == null) {
                    part = factory.apply(this);
                    parts.put(type, part);
                }
            }
        }
        return type.cast(part);
    }

    public boolean isLost() {
        return lost;
    }

    /** Drops the work that has not run, and fails all later submissions and waits. */
    public void lose() {
        lost = true;
    }

    /** Frees memory now, or after the commands that are running, which may be using it. Later ones see that it is gone. */
    public void releaseAfterUse(Runnable release) {
        synchronized (releases) {
            if (executing) {
                releases.add(release);
            } else {
                release.run();
            }
        }
    }

    public boolean isExecuting() {
        synchronized (releases) {
            return executing;
        }
    }

    /** Runs commands. Only the device's own thread calls this. */
    public void execute(Runnable commands) {
        synchronized (releases) {
            executing = true;
        }
        try {
            commands.run();
        } finally {
            synchronized (releases) {
                executing = false;
                releases.forEach(Runnable::run);
                releases.clear();
            }
        }
    }
}
