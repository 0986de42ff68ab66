package dev.lanewise.driver.queue;

import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK12.VK_SEMAPHORE_TYPE_TIMELINE;
import static org.lwjgl.vulkan.VK12.VK_SEMAPHORE_WAIT_ANY_BIT;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO;

import dev.lanewise.check.sync.SignalCounter;
import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Out;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.session.InvalidUsage;
import java.util.List;
import java.util.stream.IntStream;
import org.lwjgl.vulkan.VkSemaphoreCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreSignalInfo;
import org.lwjgl.vulkan.VkSemaphoreTypeCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreWaitInfo;

/** A {@code VkSemaphore}, binary or timeline. Its methods are for use within {@link QueueScheduler#update}. */
public final class Semaphore extends VulkanObject {
    /** Its signals, for the check for missing barriers. */
    public final SignalCounter signals;

    private final boolean timeline;

    /** A timeline's value; for a binary semaphore, the signals that no wait has consumed. */
    private long value;

    /** The signals of a binary semaphore that have been submitted, less the waits. */
    private long promised;

    private Semaphore(LogicalDevice device, boolean timeline, long value) {
        super(device);
        this.timeline = timeline;
        this.value = value;
        this.signals = new SignalCounter(value);
    }

    boolean isTimeline() {
        return timeline;
    }

    /** Notes that a signal has been submitted. */
    public void promiseSignal() {
        promised++;
    }

    /** Notes that a wait has been submitted, and returns whether it can ever end. */
    boolean claimSignal() {
        boolean possible = timeline || promised > 0;
        promised -= possible ? 1 : 0;
        return possible;
    }

    public void signal(long to) {
        value = timeline ? to : value + 1;
    }

    boolean hasReached(long wanted) {
        return timeline ? Long.compareUnsigned(value, wanted) >= 0 : value > 0;
    }

    void consume() {
        value = timeline ? value : value - 1;
    }

    private Semaphore requireTimeline(String rule) {
        if (!timeline) {
            throw new InvalidUsage(rule, this + " is not a timeline semaphore");
        }
        return this;
    }

    public static int vkCreateSemaphore(
            LogicalDevice device, VkSemaphoreCreateInfo info, long allocator, Out semaphore) {
        VkSemaphoreTypeCreateInfo type =
                Chain.find(info, VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, VkSemaphoreTypeCreateInfo::create);
        semaphore.set(
                type != null && type.semaphoreType() == VK_SEMAPHORE_TYPE_TIMELINE
                        ? new Semaphore(device, true, type.initialValue())
                        : new Semaphore(device, false, 0));
        return VK_SUCCESS;
    }

    public static void vkDestroySemaphore(LogicalDevice device, Semaphore semaphore, long allocator) {
        semaphore.destroy();
    }

    public static int vkGetSemaphoreCounterValue(LogicalDevice device, Semaphore semaphore, Out value) {
        semaphore.requireTimeline("VUID-vkGetSemaphoreCounterValue-semaphore-03255");
        return QueueScheduler.of(device)
                .await(
                        () -> {
                            value.setLong(semaphore.value);
                            DeviceHazards.onHost(device, host -> host.saw(semaphore.signals, semaphore.value));
                            return true;
                        },
                        0);
    }

    public static int vkSignalSemaphore(LogicalDevice device, VkSemaphoreSignalInfo info) {
        Semaphore semaphore = Handles.get(info.semaphore(), Semaphore.class)
                .requireTimeline("VUID-VkSemaphoreSignalInfo-semaphore-03257");
        DeviceHazards.onHost(device, host -> host.signal(semaphore.signals, info.value()));
        QueueScheduler.of(device).update(() -> semaphore.signal(info.value()));
        return VK_SUCCESS;
    }

    public static int vkWaitSemaphores(LogicalDevice device, VkSemaphoreWaitInfo info, long timeout) {
        List<Semaphore> semaphores = Handles.list(
                info.semaphoreCount(), Pointers.member(info, VkSemaphoreWaitInfo.PSEMAPHORES), Semaphore.class);
        semaphores.forEach(semaphore -> semaphore.requireTimeline("VUID-VkSemaphoreWaitInfo-pSemaphores-03256"));
        List<Long> values = Pointers.longs(info.semaphoreCount(), Pointers.member(info, VkSemaphoreWaitInfo.PVALUES));
        int needed = (info.flags() & VK_SEMAPHORE_WAIT_ANY_BIT) != 0 ? 1 : semaphores.size();
        return QueueScheduler.of(device)
                .await(
                        () -> {
                            int[] reached = IntStream.range(0, semaphores.size())
                                    .filter(n -> semaphores.get(n).hasReached(values.get(n)))
                                    .toArray();
                            for (int n : reached.length >= needed ? reached : new int[0]) {
                                DeviceHazards.onHost(
                                        device, host -> host.saw(semaphores.get(n).signals, values.get(n)));
                            }
                            return reached.length >= needed;
                        },
                        timeout);
    }
}
