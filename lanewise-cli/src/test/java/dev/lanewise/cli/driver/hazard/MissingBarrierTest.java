package dev.lanewise.cli.driver.hazard;

import static dev.lanewise.cli.driver.hazard.Pairs.barrier;
import static dev.lanewise.cli.driver.hazard.Pairs.memory;
import static dev.lanewise.cli.exec.Gpu.ok;
import static org.lwjgl.vulkan.VK13.*;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkBufferMemoryBarrier2;
import org.lwjgl.vulkan.VkCommandBuffer;
import org.lwjgl.vulkan.VkDependencyInfo;
import org.lwjgl.vulkan.VkEventCreateInfo;
import org.lwjgl.vulkan.VkFenceCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreTypeCreateInfo;
import org.lwjgl.vulkan.VkSemaphoreWaitInfo;
import org.lwjgl.vulkan.VkSubmitInfo;
import org.lwjgl.vulkan.VkTimelineSemaphoreSubmitInfo;

/** Compute programs through the loader, with the bytes and lines that their shaders really touch. */
class MissingBarrierTest {
    private static final int COMPUTE = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    private static final int TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT;
    private static final int READ = VK_ACCESS_SHADER_READ_BIT;
    private static final int WRITE = VK_ACCESS_SHADER_WRITE_BIT;

    /** Line 1 of every shader here; each body starts on line 2. */
    private static final String HEAD = "layout(local_size_x = 64) in; layout(binding = 0) buffer A { uint a[]; };"
            + " layout(binding = 1) buffer B { uint b[]; }; layout(binding = 2) buffer C { uint c[]; };"
            + " layout(push_constant) uniform P { uint p; }; void main() { uint i = gl_GlobalInvocationID.x;\n";

    private static final String TWICE = "b[p + i] = 2 * a[p + i];";

    private static DynamicTest pair(String name, List<String> words, BiConsumer<Gpu, Boolean> program) {
        return Pairs.pair(name, Kind.MISSING_BARRIER, words, program);
    }

    private static Gpu.Buffer counting(Gpu gpu) {
        return gpu.buffer(IntStream.range(0, 256).toArray());
    }

    private static void run(Gpu gpu, String body, int push, Gpu.Buffer... buffers) {
        Gpu.Kernel kernel = gpu.kernel(HEAD + body + "}");
        gpu.push(kernel, push);
        gpu.dispatch(kernel, 1, buffers);
    }

    private static Gpu.Buffer produce(Gpu gpu) {
        Gpu.Buffer result = counting(gpu);
        run(gpu, TWICE, 0, counting(gpu), result);
        return result;
    }

    private static void consume(Gpu gpu, Gpu.Buffer input) {
        run(gpu, "\n" + TWICE, 0, input, counting(gpu));
    }

    @TestFactory
    List<DynamicTest> bytes() {
        return List.of(
                pair("both lines", List.of("a.comp:3: error", "a.comp:2: vkCmdDispatch"), (gpu, fixed) -> {
                    Gpu.Buffer b = produce(gpu);
                    barrier(gpu, COMPUTE, fixed ? WRITE : 0, COMPUTE, READ);
                    consume(gpu, b);
                }),
                pair(
                        "halves of one buffer",
                        List.of("read after write", "bytes 252 to 255"),
                        (gpu, fixed) -> run(gpu, TWICE, fixed ? 64 : 63, produce(gpu), counting(gpu))),
                pair("even and odd words", List.of("write after write"), (gpu, fixed) -> {
                    Gpu.Buffer a = counting(gpu);
                    run(gpu, "a[2 * i + p] = i;", 0, a);
                    run(gpu, "a[2 * i + p] = i;", fixed ? 1 : 2, a);
                }),
                pair("bytes of one word", List.of("writes byte 1 "), (gpu, fixed) -> {
                    Gpu.Buffer a = counting(gpu);
                    Gpu.Kernel kernel = gpu.kernel("""
                            #extension GL_EXT_shader_8bit_storage : require
                            layout(binding = 0) buffer A { uint8_t a[]; };
                            layout(push_constant) uniform P { uint p; };
                            void main() { a[p] = uint8_t(7); }""");
                    for (int at : new int[] {1, fixed ? 2 : 1}) {
                        gpu.push(kernel, at);
                        gpu.dispatch(kernel, 1, a);
                    }
                }),
                pair("the line of the branch that wrote", List.of("a.comp:3: vkCmdDispatch"), (gpu, fixed) -> {
                    Gpu.Buffer a = counting(gpu);
                    run(gpu, "if (i % 2 == 0) a[i] = 1;\nelse a[i] = 2;", 0, a);
                    run(gpu, "\n\nb[i] = a[p];", fixed ? 64 : 5, a, counting(gpu));
                }),
                pair(
                        "a fill of what a loop read",
                        List.of("write after read", "a.comp:3: error", "bytes 764 to 767"),
                        (gpu, fixed) -> {
                            Gpu.Buffer a = counting(gpu);
                            run(
                                    gpu,
                                    "uint sum = 0;\nfor (uint n = 0; n < p; n++) sum += a[64 * n + i];\nb[i] = sum;",
                                    3,
                                    a,
                                    counting(gpu));
                            vkCmdFillBuffer(gpu.cmd, a.handle(), fixed ? 768 : 764, VK_WHOLE_SIZE, 0);
                        }),
                pair("a gather by indices", List.of("write after read", "bytes 40 to 43"), (gpu, fixed) -> {
                    Gpu.Buffer a = counting(gpu);
                    run(gpu, "b[i] = a[c[i % 2]];", 0, a, counting(gpu), gpu.buffer(3, 10));
                    vkCmdUpdateBuffer(gpu.cmd, a.handle(), fixed ? 44 : 40, new int[] {1});
                }),
                pair("the indices are overwritten", List.of("write after read"), (gpu, fixed) -> {
                    Gpu.Buffer indices = counting(gpu);
                    run(gpu, "b[i] = a[c[i]];", 0, counting(gpu), counting(gpu), indices);
                    run(gpu, "a[p + i] = 200;", fixed ? 64 : 0, indices);
                }),
                pair("a shader that steers itself", List.of("write after read"), (gpu, fixed) -> {
                    Gpu.Buffer a = counting(gpu);
                    run(gpu, "b[i] = a[atomicAdd(c[0], 1)];", 0, a, counting(gpu), gpu.buffer(100));
                    vkCmdFillBuffer(gpu.cmd, a.handle(), fixed ? 4 * 164 : 4 * 163, 4, 0);
                }),
                pair("two buffers over one memory", List.of("read after write"), (gpu, fixed) -> {
                    Gpu.Buffer whole = counting(gpu);
                    run(gpu, "a[i] = i;", 0, gpu.buffer(whole.memory(), 256, 256));
                    consume(gpu, gpu.buffer(whole.memory(), fixed ? 512 : 448, 256));
                }),
                pair("device addresses", List.of("a.comp:5", "by its device address"), (gpu, fixed) -> {
                    long address = gpu.address(produce(gpu)) + (fixed ? 256 : 128);
                    Gpu.Kernel kernel = gpu.kernel("""
                            #extension GL_EXT_buffer_reference : require
                            layout(buffer_reference) buffer R { uint v[]; };
                            layout(push_constant) uniform P { R r; };
                            layout(binding = 0) buffer A { uint a; };
                            void main() { a = r.v[1]; }""");
                    gpu.push(kernel, (int) address, (int) (address >>> 32));
                    gpu.dispatch(kernel, 1, counting(gpu));
                }));
    }

    @TestFactory
    List<DynamicTest> masks() {
        return List.of(
                pair("a uniform buffer", List.of("lacks UNIFORM_READ"), (gpu, fixed) -> {
                    Gpu.Buffer b = produce(gpu);
                    barrier(gpu, COMPUTE, WRITE, COMPUTE, fixed ? VK_ACCESS_UNIFORM_READ_BIT : READ);
                    Gpu.Kernel kernel = gpu.kernel(
                            "layout(binding = 0) uniform U { uint u; }; layout(binding = 1) buffer B { uint b; };"
                                    + " void main() { b = u; }",
                            gpu.setLayoutInfo(VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER));
                    long set = gpu.descriptorSet(kernel.setLayout());
                    vkUpdateDescriptorSets(
                            gpu.device, gpu.write(set, 0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, b, 0, 16), null);
                    vkUpdateDescriptorSets(
                            gpu.device,
                            gpu.write(set, 1, VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, counting(gpu), 0, 16),
                            null);
                    gpu.bind(kernel, set);
                    vkCmdDispatch(gpu.cmd, 1, 1, 1);
                }),
                pair("indirect parameters", List.of("a.comp:1: error", "lacks DRAW_INDIRECT"), (gpu, fixed) -> {
                    Gpu.Buffer counts = counting(gpu);
                    vkCmdFillBuffer(gpu.cmd, counts.handle(), 0, 12, 1);
                    barrier(
                            gpu,
                            TRANSFER,
                            VK_ACCESS_TRANSFER_WRITE_BIT,
                            fixed ? VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT : COMPUTE,
                            VK_ACCESS_MEMORY_READ_BIT);
                    gpu.bind(gpu.kernel(HEAD + "a[i] = i; }"), counting(gpu));
                    vkCmdDispatchIndirect(gpu.cmd, counts.handle(), 0);
                }),
                pair(
                        "a buffer barrier's range",
                        List.of("a.comp:2: error", "covers only bytes 0 to 63"),
                        (gpu, fixed) -> {
                            Gpu.Buffer b = produce(gpu);
                            vkCmdPipelineBarrier2(
                                    gpu.cmd,
                                    VkDependencyInfo.calloc(gpu.stack)
                                            .sType$Default()
                                            .pBufferMemoryBarriers(VkBufferMemoryBarrier2.calloc(1, gpu.stack)
                                                    .sType$Default()
                                                    .srcStageMask(COMPUTE)
                                                    .srcAccessMask(VK_ACCESS_2_SHADER_STORAGE_WRITE_BIT)
                                                    .dstStageMask(VK_PIPELINE_STAGE_2_COPY_BIT)
                                                    .dstAccessMask(VK_ACCESS_TRANSFER_READ_BIT)
                                                    .buffer(b.handle())
                                                    .size(fixed ? 256 : 64)));
                            vkCmdCopyBuffer(
                                    gpu.cmd,
                                    b.handle(),
                                    counting(gpu).handle(),
                                    VkBufferCopy.calloc(1, gpu.stack).size(1024));
                        }),
                pair("secondary command buffers", List.of("read after write"), (gpu, fixed) -> {
                    VkCommandBuffer primary = gpu.cmd;
                    gpu.cmd = gpu.begin(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
                    Gpu.Buffer b = produce(gpu);
                    barrier(gpu, COMPUTE, WRITE, fixed ? COMPUTE : TRANSFER, VK_ACCESS_MEMORY_READ_BIT);
                    ok(vkEndCommandBuffer(gpu.cmd));
                    vkCmdExecuteCommands(primary, gpu.cmd);
                    gpu.cmd = primary;
                    consume(gpu, b);
                }));
    }

    @TestFactory
    List<DynamicTest> signals() {
        return List.of(
                pair("an event set too early", List.of("the event was set before"), (gpu, fixed) -> {
                    long event = gpu.create(
                            VK10::vkCreateEvent,
                            VkEventCreateInfo.calloc(gpu.stack).sType$Default());
                    vkCmdSetEvent(gpu.cmd, event, COMPUTE);
                    Gpu.Buffer b = produce(gpu);
                    if (fixed) {
                        vkCmdResetEvent(gpu.cmd, event, COMPUTE);
                        vkCmdSetEvent(gpu.cmd, event, COMPUTE);
                    }
                    vkCmdWaitEvents(
                            gpu.cmd, new long[] {event}, COMPUTE, COMPUTE, memory(gpu, WRITE, READ), null, null);
                    consume(gpu, b);
                }),
                pair("a semaphore's wait stage", List.of("its wait, TRANSFER, lacks COMPUTE_SHADER"), (gpu, fixed) -> {
                    long semaphore = gpu.create(
                            VK10::vkCreateSemaphore,
                            VkSemaphoreCreateInfo.calloc(gpu.stack).sType$Default());
                    Gpu.Buffer b = produce(gpu);
                    ok(vkQueueSubmit(gpu.queue(1), gpu.batch().pSignalSemaphores(gpu.stack.longs(semaphore)), 0));
                    consume(gpu, b);
                    ok(vkQueueSubmit(gpu.queue, waiting(gpu, semaphore, fixed ? COMPUTE : TRANSFER), 0));
                }),
                pair(
                        "a wait that is submitted before its signal",
                        List.of("across queue 1 and queue 0"),
                        (gpu, fixed) -> {
                            long timeline = timeline(gpu);
                            Gpu.Buffer b = produce(gpu);
                            VkSubmitInfo producer = gpu.batch();
                            consume(gpu, b);
                            ok(vkQueueSubmit(
                                    gpu.queue,
                                    waiting(gpu, timeline, fixed ? COMPUTE : TRANSFER)
                                            .pNext(values(gpu).pWaitSemaphoreValues(gpu.stack.longs(7))),
                                    0));
                            ok(vkQueueSubmit(gpu.queue(1), signalling(gpu, producer, timeline, 7), 0));
                        }),
                pair("the host waits for an earlier value", List.of("read after write"), (gpu, fixed) -> {
                    long timeline = timeline(gpu);
                    ok(vkQueueSubmit(gpu.queue, signalling(gpu, gpu.batch(), timeline, 1), 0));
                    Gpu.Buffer b = produce(gpu);
                    ok(vkQueueSubmit(gpu.queue, signalling(gpu, gpu.batch(), timeline, 2), 0));
                    ok(vkWaitSemaphores(
                            gpu.device,
                            VkSemaphoreWaitInfo.calloc(gpu.stack)
                                    .sType$Default()
                                    .semaphoreCount(1)
                                    .pSemaphores(gpu.stack.longs(timeline))
                                    .pValues(gpu.stack.longs(fixed ? 2 : 1)),
                            -1));
                    consume(gpu, b);
                }),
                pair("a fence that is polled", List.of("submission 1", "submission 2"), (gpu, fixed) -> {
                    long fence = gpu.create(
                            VK10::vkCreateFence,
                            VkFenceCreateInfo.calloc(gpu.stack).sType$Default());
                    Gpu.Buffer b = produce(gpu);
                    ok(vkQueueSubmit(gpu.queue, gpu.batch(), fence));
                    while (fixed && vkGetFenceStatus(gpu.device, fence) == VK_NOT_READY) {
                        Thread.onSpinWait();
                    }
                    consume(gpu, b);
                }),
                pair("the wrong queue is idle", List.of("read after write"), (gpu, fixed) -> {
                    Gpu.Buffer b = produce(gpu);
                    ok(vkQueueSubmit(gpu.queue, gpu.batch(), 0));
                    ok(fixed ? vkDeviceWaitIdle(gpu.device) : vkQueueWaitIdle(gpu.queue(1)));
                    consume(gpu, b);
                }));
    }

    private static long timeline(Gpu gpu) {
        return gpu.create(
                VK10::vkCreateSemaphore,
                VkSemaphoreCreateInfo.calloc(gpu.stack)
                        .sType$Default()
                        .pNext(VkSemaphoreTypeCreateInfo.calloc(gpu.stack)
                                .sType$Default()
                                .semaphoreType(VK_SEMAPHORE_TYPE_TIMELINE)));
    }

    private static VkTimelineSemaphoreSubmitInfo values(Gpu gpu) {
        return VkTimelineSemaphoreSubmitInfo.calloc(gpu.stack).sType$Default();
    }

    private static VkSubmitInfo signalling(Gpu gpu, VkSubmitInfo batch, long timeline, long value) {
        return batch.pSignalSemaphores(gpu.stack.longs(timeline))
                .pNext(values(gpu).pSignalSemaphoreValues(gpu.stack.longs(value)));
    }

    private static VkSubmitInfo waiting(Gpu gpu, long semaphore, int stage) {
        return gpu.batch()
                .waitSemaphoreCount(1)
                .pWaitSemaphores(gpu.stack.longs(semaphore))
                .pWaitDstStageMask(gpu.stack.ints(stage));
    }
}
