package dev.lanewise.driver.wsi;

import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;

import dev.lanewise.check.sync.AccessType;
import dev.lanewise.check.sync.QueueCommand;
import dev.lanewise.check.sync.Stage;
import dev.lanewise.driver.api.Handles;
import dev.lanewise.driver.api.Pointers;
import dev.lanewise.driver.device.LogicalDevice;
import dev.lanewise.driver.hazard.DeviceHazards;
import dev.lanewise.driver.image.ImageObject;
import dev.lanewise.driver.pipeline.ShaderFindings;
import dev.lanewise.driver.queue.Queue;
import dev.lanewise.driver.queue.QueueScheduler;
import dev.lanewise.driver.queue.Semaphore;
import dev.lanewise.driver.queue.Submission;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.lwjgl.vulkan.VkPresentInfoKHR;

/** Presents images. */
public final class Presentation {
    private record Request(Swapchain swapchain, int index, ImageObject image) {}

    private Presentation() {}

    public static int vkQueuePresentKHR(Queue queue, VkPresentInfoKHR info) {
        List<Integer> indices =
                Pointers.ints(info.swapchainCount(), Pointers.member(info, VkPresentInfoKHR.PIMAGEINDICES));
        List<Request> requests = new ArrayList<>();
        for (Swapchain swapchain : Handles.list(
                info.swapchainCount(), Pointers.member(info, VkPresentInfoKHR.PSWAPCHAINS), Swapchain.class)) {
            int index = indices.get(requests.size());
            requests.add(new Request(swapchain, index, swapchain.acquired(index)));
        }
        List<Submission.SemaphoreOperation> waits = new ArrayList<>();
        for (Semaphore semaphore : Handles.list(
                info.waitSemaphoreCount(), Pointers.member(info, VkPresentInfoKHR.PWAITSEMAPHORES), Semaphore.class)) {
            // No stage of the queue's later commands waits with the presentation.
            waits.add(new Submission.SemaphoreOperation(semaphore, 0, Stage.NONE.bit()));
        }
        int captured = capture(queue, waits, requests);
        long results = Pointers.member(info, VkPresentInfoKHR.PRESULTS);
        int worst = captured;
        for (int n = 0; n < requests.size(); n++) {
            int result = captured == VK_SUCCESS ? requests.get(n).swapchain.show(requests.get(n).index) : captured;
            worst = worst < 0 || result == VK_SUCCESS ? worst : result;
            if (results != 0) {
                memPutInt(results + (long) Integer.BYTES * n, result);
            }
        }
        return worst;
    }

    private static void check(LogicalDevice device, Request request, long submission) {
        DeviceHazards hazards = DeviceHazards.of(device);
        if (hazards != null) {
            hazards.checker().begin(() -> new QueueCommand("vkQueuePresentKHR", "submission " + submission));
            hazards.checker().read(Stage.NONE, AccessType.PRESENTATION, request.swapchain.region(request.index));
            hazards.drain()
                    .forEach(finding -> device.session()
                            .report(
                                    finding,
                                    () -> ShaderFindings.describe(finding, null, "", "in submission " + submission)));
        }
    }

    /** Takes the frames in the queue's order, and waits for that. */
    private static int capture(Queue queue, List<Submission.SemaphoreOperation> waits, List<Request> requests) {
        LogicalDevice device = queue.device();
        AtomicBoolean done = new AtomicBoolean();
        Submission batch = new Submission(
                waits,
                number -> {
                    for (Request request : requests) {
                        check(device, request, number);
                        FrameFiles.save(device.session(), request.swapchain.capture(request.image));
                    }
                    done.set(true);
                },
                List.of(),
                null);
        QueueScheduler scheduler = QueueScheduler.of(device);
        int submitted = scheduler.submit(queue, List.of(batch));
        return submitted == VK_SUCCESS ? scheduler.await(done::get, -1) : submitted;
    }
}
