package dev.lanewise.driver.command;

import static org.lwjgl.vulkan.VK10.VK_ERROR_DEVICE_LOST;
import static org.lwjgl.vulkan.VK10.VK_EVENT_RESET;
import static org.lwjgl.vulkan.VK10.VK_EVENT_SET;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.check.sync.EventState;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.lwjgl.vulkan.VkDependencyInfo;
import org.lwjgl.vulkan.VkEventCreateInfo;

/** A {@code VkEvent}. */
public final class Event extends VulkanObject {
    private static final long POLL_NANOS = 200_000;

    private final EventState state = new EventState();
    private volatile boolean set;

    private Event(LogicalDevice device) {
        super(device);
    }

    public static int vkCreateEvent(LogicalDevice device, VkEventCreateInfo info, long allocator, Out event) {
        event.set(new Event(device));
        return VK_SUCCESS;
    }

    public static void vkDestroyEvent(LogicalDevice device, Event event, long allocator) {
        event.destroy();
    }

    public static int vkGetEventStatus(LogicalDevice device, Event event) {
        boolean set = event.set;
        if (set) {
            DeviceHazards.onHost(device, host -> host.saw(event.state));
        }
        return device.isLost() ? VK_ERROR_DEVICE_LOST : set ? VK_EVENT_SET : VK_EVENT_RESET;
    }

    public static int vkSetEvent(LogicalDevice device, Event event) {
        DeviceHazards.onHost(device, host -> host.set(event.state));
        event.set = true;
        return VK_SUCCESS;
    }

    public static int vkResetEvent(LogicalDevice device, Event event) {
        DeviceHazards.onHost(device, host -> host.reset(event.state));
        event.set = false;
        return VK_SUCCESS;
    }

    public static void vkCmdSetEvent(CommandBuffer buffer, Event event, int stages) {
        addSet(buffer, event, Dependency.of(stages, 0, 0, 0, 0, 0, 0, 0));
    }

    public static void vkCmdSetEvent2(CommandBuffer buffer, Event event, VkDependencyInfo info) {
        addSet(buffer, event, Dependency.of(info));
    }

    private static void addSet(CommandBuffer buffer, Event event, Dependency dependency) {
        buffer.add(execution -> {
            dependency.requireAlive();
            event.requireAlive();
            execution.setEvent(event.state, dependency);
            event.set = true;
        });
    }

    public static void vkCmdResetEvent(CommandBuffer buffer, Event event, int stages) {
        vkCmdResetEvent2(buffer, event, Integer.toUnsignedLong(stages));
    }

    public static void vkCmdResetEvent2(CommandBuffer buffer, Event event, long stages) {
        buffer.add(execution -> {
            event.requireAlive();
            execution.resetEvent(event.state);
            event.set = false;
        });
    }

    public static void vkCmdWaitEvents(
            CommandBuffer buffer,
            int count,
            long events,
            int srcStages,
            int dstStages,
            int memoryCount,
            long memory,
            int bufferCount,
            long buffers,
            int imageCount,
            long images) {
        addWait(
                buffer,
                Handles.list(count, events, Event.class),
                Dependency.of(srcStages, dstStages, memoryCount, memory, bufferCount, buffers, imageCount, images));
    }

    public static void vkCmdWaitEvents2(CommandBuffer buffer, int count, long events, long infos) {
        List<Event> all = Handles.list(count, events, Event.class);
        List<VkDependencyInfo> dependencies =
                Pointers.list(count, infos, VkDependencyInfo.SIZEOF, VkDependencyInfo::create);
        for (int n = 0; n < count; n++) {
            addWait(buffer, List.of(all.get(n)), Dependency.of(dependencies.get(n)));
        }
    }

    private static void addWait(CommandBuffer buffer, List<Event> events, Dependency dependency) {
        buffer.add(execution -> {
            dependency.requireAlive();
            events.forEach(event -> event.await(execution.device()));
            execution.waitEvents(events.stream().map(event -> event.state).toList(), dependency);
        });
    }

    /** All earlier commands have run, so only the host can still set it. */
    private void await(LogicalDevice device) {
        long start = System.nanoTime();
        requireAlive();
        while (!set && !device.isLost()) {
            if (Duration.ofNanos(System.nanoTime() - start)
                            .compareTo(device.session().options().settings().timeout())
                    > 0) {
                throw new LanewiseException(Finding.error(
                        Kind.TIMEOUT,
                        Location.of("vkCmdWaitEvents"),
                        "nothing set " + this + " within the time limit"));
            }
            LockSupport.parkNanos(POLL_NANOS);
            requireAlive();
        }
    }
}
