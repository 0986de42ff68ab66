package dev.lanewise.driver.queue;

import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
import static org.lwjgl.vulkan.VK12.VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO;

import dev.lanewise.check.sync.Timeline;
import dev.lanewise.driver.api.Chain;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.api.VulkanObject;
import dev.lanewise.driver.command.CommandBuffer;
import dev.lanewise.driver.command.Execution;
import dev.lanewise.driver.command.Labels;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.session.InvalidUsage;
import dev.lanewise.driver.session.Journal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.lwjgl.vulkan.VkCommandBufferSubmitInfo;
import org.lwjgl.vulkan.VkDebugUtilsLabelEXT;
import org.lwjgl.vulkan.VkSemaphoreSubmitInfo;
import org.lwjgl.vulkan.VkSubmitInfo;
import org.lwjgl.vulkan.VkSubmitInfo2;
import org.lwjgl.vulkan.VkTimelineSemaphoreSubmitInfo;

/** A {@code VkQueue}. */
public final class Queue extends VulkanObject {
    private static final String EXECUTABLE_RULE = "VUID-vkQueueSubmit-pCommandBuffers-00070";

    private final LogicalDevice device;

    /** Those of the commands as they run; only the device's thread uses them. */
    private final Labels labels = new Labels();

    /** What the program has done to the labels since it last submitted. */
    private final List<Consumer<Labels>> labelChanges = new ArrayList<>();

    final Timeline timeline;

    Queue(LogicalDevice device, int index) {
        super(device);
        this.timeline = new Timeline("queue " + index);
        this.device = device;
    }

    @Override
    protected boolean isDispatchable() {
        return true;
    }

    public LogicalDevice device() {
        return device;
    }

    public static int vkQueueSubmit(Queue queue, int count, long infos, long fence) {
        List<Submission> batches = new ArrayList<>();
        for (VkSubmitInfo info : Pointers.list(count, infos, VkSubmitInfo.SIZEOF, VkSubmitInfo::create)) {
            VkTimelineSemaphoreSubmitInfo timeline = Chain.find(
                    info, VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, VkTimelineSemaphoreSubmitInfo::create);
            List<Long> waitValues = timeline == null
                    ? List.of()
                    : values(
                            timeline.waitSemaphoreValueCount(),
                            Pointers.member(timeline, VkTimelineSemaphoreSubmitInfo.PWAITSEMAPHOREVALUES));
            List<Long> signalValues = timeline == null
                    ? List.of()
                    : values(
                            timeline.signalSemaphoreValueCount(),
                            Pointers.member(timeline, VkTimelineSemaphoreSubmitInfo.PSIGNALSEMAPHOREVALUES));
            List<Integer> stages =
                    Pointers.ints(info.waitSemaphoreCount(), Pointers.member(info, VkSubmitInfo.PWAITDSTSTAGEMASK));
            batches.add(queue.batch(
                    operations(
                            info.waitSemaphoreCount(),
                            Pointers.member(info, VkSubmitInfo.PWAITSEMAPHORES),
                            waitValues,
                            stages::get),
                    Handles.list(
                            info.commandBufferCount(),
                            Pointers.member(info, VkSubmitInfo.PCOMMANDBUFFERS),
                            CommandBuffer.class),
                    operations(
                            info.signalSemaphoreCount(),
                            Pointers.member(info, VkSubmitInfo.PSIGNALSEMAPHORES),
                            signalValues,
                            _ -> VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)));
        }
        return queue.submit(batches, fence);
    }

    /** The values may be left out where all the semaphores are binary. */
    private static List<Long> values(int count, long array) {
        return array == 0 ? List.of() : Pointers.longs(count, array);
    }

    private static List<Submission.SemaphoreOperation> operations(
            int count, long handles, List<Long> values, IntUnaryOperator stages) {
        List<Submission.SemaphoreOperation> operations = new ArrayList<>();
        for (Semaphore semaphore : Handles.list(count, handles, Semaphore.class)) {
            int n = operations.size();
            operations.add(new Submission.SemaphoreOperation(
                    semaphore, n < values.size() ? values.get(n) : 0, Integer.toUnsignedLong(stages.applyAsInt(n))));
        }
        return operations;
    }

    public static int vkQueueSubmit2(Queue queue, int count, long infos, long fence) {
        List<Submission> batches = new ArrayList<>();
        for (VkSubmitInfo2 info : Pointers.list(count, infos, VkSubmitInfo2.SIZEOF, VkSubmitInfo2::create)) {
            batches.add(queue.batch(
                    operations(info.waitSemaphoreInfoCount(), Pointers.member(info, VkSubmitInfo2.PWAITSEMAPHOREINFOS)),
                    Pointers.list(
                            info.commandBufferInfoCount(),
                            Pointers.member(info, VkSubmitInfo2.PCOMMANDBUFFERINFOS),
                            VkCommandBufferSubmitInfo.SIZEOF,
                            at -> Handles.get(VkCommandBufferSubmitInfo.ncommandBuffer(at), CommandBuffer.class)),
                    operations(
                            info.signalSemaphoreInfoCount(),
                            Pointers.member(info, VkSubmitInfo2.PSIGNALSEMAPHOREINFOS))));
        }
        return queue.submit(batches, fence);
    }

    private static List<Submission.SemaphoreOperation> operations(int count, long infos) {
        return Pointers.list(
                count,
                infos,
                VkSemaphoreSubmitInfo.SIZEOF,
                at -> new Submission.SemaphoreOperation(
                        Handles.get(VkSemaphoreSubmitInfo.nsemaphore(at), Semaphore.class),
                        VkSemaphoreSubmitInfo.nvalue(at),
                        VkSemaphoreSubmitInfo.nstageMask(at)));
    }

    private Submission batch(
            List<Submission.SemaphoreOperation> waits,
            List<CommandBuffer> buffers,
            List<Submission.SemaphoreOperation> signals) {
        List<List<CommandBuffer.Entry>> recordings = new ArrayList<>();
        buffers.forEach(buffer -> recordings.add(buffer.recording(EXECUTABLE_RULE)));
        List<Consumer<Labels>> changes = List.copyOf(labelChanges);
        labelChanges.clear();
        device.session().journal().count(Journal.Work.SUBMISSION);
        return new Submission(
                waits,
                number -> {
                    changes.forEach(change -> change.accept(labels));
                    recordings.forEach(recording -> new Execution(device, labels, number).replay(recording));
                },
                signals,
                null);
    }

    private int submit(List<Submission> batches, long fence) {
        Submission last =
                batches.isEmpty() ? new Submission(List.of(), _ -> {}, List.of(), null) : batches.removeLast();
        batches.add(new Submission(last.waits(), last.work(), last.signals(), Handles.optional(fence, Fence.class)));
        return QueueScheduler.of(device).submit(this, batches);
    }

    public static int vkQueueWaitIdle(Queue queue) {
        int result = QueueScheduler.of(queue.device).awaitIdle(queue);
        queue.seenIdle();
        return result;
    }

    void seenIdle() {
        DeviceHazards.onHost(device, host -> host.sawIdle(timeline));
    }

    public static int vkQueueBindSparse(Queue queue, int count, long infos, long fence) {
        if (count > 0) {
            throw InvalidUsage.unsupported("sparse resources");
        }
        return queue.submit(new ArrayList<>(), fence);
    }

    public static void vkQueueBeginDebugUtilsLabelEXT(Queue queue, VkDebugUtilsLabelEXT label) {
        String name = CommandBuffer.labelName(label);
        queue.labelChanges.add(labels -> labels.begin(name));
    }

    public static void vkQueueEndDebugUtilsLabelEXT(Queue queue) {
        queue.labelChanges.add(Labels::end);
    }

    public static void vkQueueInsertDebugUtilsLabelEXT(Queue queue, VkDebugUtilsLabelEXT label) {
        String name = CommandBuffer.labelName(label);
        queue.labelChanges.add(labels -> labels.insert(name));
    }
}
