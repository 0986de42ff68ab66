package dev.lanewise.cli.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.lwjgl.vulkan.VK10.VK_EVENT_RESET;
import static org.lwjgl.vulkan.VK10.VK_EVENT_SET;
import static org.lwjgl.vulkan.VK10.VK_NOT_READY;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_HOST_BIT;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_TRANSFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_TIMEOUT;
import static org.lwjgl.vulkan.VK10.vkCmdCopyBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdFillBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdSetEvent;
import static org.lwjgl.vulkan.VK10.vkCmdWaitEvents;
import static org.lwjgl.vulkan.VK10.vkDeviceWaitIdle;
import static org.lwjgl.vulkan.VK10.vkGetEventStatus;
import static org.lwjgl.vulkan.VK10.vkGetFenceStatus;
import static org.lwjgl.vulkan.VK10.vkQueueSubmit;
import static org.lwjgl.vulkan.VK10.vkQueueWaitIdle;
import static org.lwjgl.vulkan.VK10.vkSetEvent;
import static org.lwjgl.vulkan.VK10.vkWaitForFences;
import static org.lwjgl.vulkan.VK12.VK_SEMAPHORE_TYPE_TIMELINE;
import static org.lwjgl.vulkan.VK12.vkGetSemaphoreCounterValue;
import static org.lwjgl.vulkan.VK12.vkSignalSemaphore;
import static org.lwjgl.vulkan.VK12.vkWaitSemaphores;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
import static org.lwjgl.vulkan.VK13.vkQueueSubmit2;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkCommandBuffer;
import org.lwjgl.vulkan.VkCommandBufferSubmitInfo;
import org.lwjgl.vulkan.VkEventCreateInfo;
import org.lwjgl.vulkan.VkFenceCreateInfo;
import org.lwjgl.vulkan.VkQueue;
import org.lwjgl.vulkan.VkSemaphoreCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreSignalInfo;
import org.lwjgl.vulkan.VkSemaphoreSubmitInfo;
import org.lwjgl.vulkan.VkSemaphoreTypeCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreWaitInfo;
import org.lwjgl.vulkan.VkSubmitInfo;
import org.lwjgl.vulkan.VkSubmitInfo2;

/** Fences, semaphores and events order work as the synchronization chapter says. */
class QueuesTest {
    private static long timeline(Gpu gpu) {
        return gpu.create(
                VK10::vkCreateSemaphore,
                VkSemaphoreCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .pNext(VkSemaphoreTypeCreateInfo.calloc(gpu.stack)
                                .sType$Default()
                                .semaphoreType(VK_SEMAPHORE_TYPE_TIMELINE)));
    }

    private static long fence(Gpu gpu) {
        return gpu.create(
                VK10::vkCreateFence, VkFenceCreateInfo.calloc(gpu.stack).sType$Default());
    }

    /** Submits what is recorded, to run once a timeline has one value and then give it the next. */
    private static void submitAfter(Gpu gpu, VkQueue queue, long timeline, long value, long fence) {
        gpu.barrier();
        LongFunction<VkSemaphoreSubmitInfo.Buffer> at = number -> VkSemaphoreSubmitInfo.calloc(1, gpu.stack)
                .sType$Default()
                .semaphore(timeline)
                .value(number)
                .stageMask(VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT);
        VkCommandBuffer recorded = gpu.cmd;
        gpu.batch();
        Gpu.ok(vkQueueSubmit2(
                queue,
                VkSubmitInfo2.calloc(1, gpu.stack)
                        .sType$Default()
                        .pWaitSemaphoreInfos(at.apply(value))
                        .pSignalSemaphoreInfos(at.apply(value + 1))
                        .pCommandBufferInfos(VkCommandBufferSubmitInfo.calloc(1, gpu.stack)
                                .sType$Default()
                                .commandBuffer(recorded)),
                fence));
    }

    @Test
    void aWaitMayBeSubmittedBeforeItsSignalOnAnotherQueueOrTheHost() {
        try (Gpu gpu = Gpu.open("--check")) {
            long timeline = timeline(gpu);
            long fence = fence(gpu);
            Gpu.Buffer middle = gpu.buffer(0);
            Gpu.Buffer out = gpu.buffer(0);
            vkCmdCopyBuffer(
                    gpu.cmd,
                    middle.handle(),
                    out.handle(),
                    VkBufferCopy.calloc(1, gpu.stack).size(4));
            submitAfter(gpu, gpu.queue, timeline, 2, fence);
            vkCmdFillBuffer(gpu.cmd, middle.handle(), 0, 4, 7);
            submitAfter(gpu, gpu.queue(1), timeline, 1, VK_NULL_HANDLE);
            assertEquals(VK_TIMEOUT, vkWaitForFences(gpu.device, fence, true, 1_000_000));
            assertEquals(VK_NOT_READY, vkGetFenceStatus(gpu.device, fence));
            Gpu.ok(vkSignalSemaphore(
                    gpu.device,
                    VkSemaphoreSignalInfo.calloc(gpu.stack)
                            .sType$Default()
                            .semaphore(timeline)
                            .value(1)));
            Gpu.ok(vkWaitSemaphores(
                    gpu.device,
                    VkSemaphoreWaitInfo.calloc(gpu.stack)
                            .sType$Default()
                            .semaphoreCount(1)
                            .pSemaphores(gpu.stack.longs(timeline))
                            .pValues(gpu.stack.longs(3)),
                    -1));
            Gpu.ok(vkWaitForFences(gpu.device, new long[] {fence(gpu), fence}, false, -1));
            long[] value = {0};
            Gpu.ok(vkGetSemaphoreCounterValue(gpu.device, timeline, value));
            assertEquals(List.of(3L, 7), List.of(value[0], out.words()[0]));
            assertEquals(List.of(), gpu.findings());
        }
    }

    @Test
    void eachWaitConsumesOneSignalOfABinarySemaphore() {
        try (Gpu gpu = Gpu.open()) {
            LongBuffer semaphore = gpu.stack.longs(gpu.create(
                    VK10::vkCreateSemaphore,
                    VkSemaphoreCreateInfo.calloc(gpu.stack).sType$Default()));
            Supplier<VkSubmitInfo> waiting = () -> gpu.batch()
                    .waitSemaphoreCount(1)
                    .pWaitSemaphores(semaphore)
                    .pWaitDstStageMask(gpu.stack.ints(VK_PIPELINE_STAGE_TRANSFER_BIT));
            Gpu.ok(vkQueueSubmit(gpu.queue(1), gpu.batch().pSignalSemaphores(semaphore), VK_NULL_HANDLE));
            Gpu.ok(vkQueueSubmit(gpu.queue, waiting.get(), VK_NULL_HANDLE));
            Gpu.ok(vkDeviceWaitIdle(gpu.device));
            assertEquals(List.of(), gpu.findings());
            Gpu.ok(vkQueueSubmit(gpu.queue, waiting.get(), VK_NULL_HANDLE));
            Gpu.ok(vkDeviceWaitIdle(gpu.device));
            assertEquals(
                    "VUID-vkQueueSubmit-pWaitSemaphores-03238",
                    gpu.finding(Kind.INVALID).rule());
        }
    }

    @Test
    void theHostReleasesAWaitForAnEventAndSeesTheDevicesOwn() {
        try (Gpu gpu = Gpu.open()) {
            VkEventCreateInfo info = VkEventCreateInfo.calloc(gpu.stack).sType$Default();
            long go = gpu.create(VK10::vkCreateEvent, info);
            long done = gpu.create(VK10::vkCreateEvent, info);
            vkCmdWaitEvents(
                    gpu.cmd,
                    new long[] {go},
                    VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_TRANSFER_BIT,
                    null,
                    null,
                    null);
            vkCmdSetEvent(gpu.cmd, done, VK_PIPELINE_STAGE_TRANSFER_BIT);
            Gpu.ok(vkQueueSubmit(gpu.queue, gpu.batch(), VK_NULL_HANDLE));
            assertEquals(VK_EVENT_RESET, vkGetEventStatus(gpu.device, done));
            Gpu.ok(vkSetEvent(gpu.device, go));
            Gpu.ok(vkQueueWaitIdle(gpu.queue));
            assertEquals(VK_EVENT_SET, vkGetEventStatus(gpu.device, done));
        }
    }

    @Test
    void threadsEachUseTheirOwnQueue() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Kernel kernel =
                    gpu.kernel("layout(binding = 0) buffer Out { uint count; }; void main() { atomicAdd(count, 1); }");
            Gpu.Buffer out = gpu.buffer(0);
            List<CompletableFuture<Void>> threads = new ArrayList<>();
            for (int n = 0; n < 4; n++) {
                gpu.dispatch(kernel, 1, out);
                VkSubmitInfo batch = gpu.batch();
                VkQueue queue = gpu.queue(n);
                threads.add(CompletableFuture.runAsync(
                        () -> {
                            for (int round = 0; round < 100; round++) {
                                Gpu.ok(vkQueueSubmit(queue, batch, VK_NULL_HANDLE));
                                Gpu.ok(vkQueueWaitIdle(queue));
                            }
                        },
                        task -> new Thread(task).start()));
            }
            threads.forEach(CompletableFuture::join);
            assertArrayEquals(new int[] {400}, out.words());
        }
    }
}
