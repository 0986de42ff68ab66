package dev.lanewise.cli.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMatrix;
import static org.lwjgl.vulkan.EXTDebugUtils.vkCmdBeginDebugUtilsLabelEXT;
import static org.lwjgl.vulkan.EXTDebugUtils.vkCmdEndDebugUtilsLabelEXT;
import static org.lwjgl.vulkan.VK10.VK_ERROR_DEVICE_LOST;
import static org.lwjgl.vulkan.VK10.VK_ERROR_FEATURE_NOT_PRESENT;
import static org.lwjgl.vulkan.VK10.VK_NULL_HANDLE;
import static org.lwjgl.vulkan.VK10.VK_OBJECT_TYPE_BUFFER;
import static org.lwjgl.vulkan.VK10.VK_OBJECT_TYPE_PIPELINE;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_HOST_BIT;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_TRANSFER_BIT;
import static org.lwjgl.vulkan.VK10.VK_SUCCESS;
import static org.lwjgl.vulkan.VK10.vkCmdCopyBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdFillBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdWaitEvents;
import static org.lwjgl.vulkan.VK10.vkCreateComputePipelines;
import static org.lwjgl.vulkan.VK10.vkCreateDevice;
import static org.lwjgl.vulkan.VK10.vkDestroyBuffer;
import static org.lwjgl.vulkan.VK10.vkFreeMemory;
import static org.lwjgl.vulkan.VK10.vkQueueSubmit;
import static org.lwjgl.vulkan.VK10.vkQueueWaitIdle;
import static org.lwjgl.vulkan.VK11.vkGetPhysicalDeviceFeatures2;

import dev.lanewise.cli.exec.Gpu;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkDebugUtilsLabelEXT;
import org.lwjgl.vulkan.VkEventCreateInfo;
import org.lwjgl.vulkan.VkPhysicalDeviceFeatures2;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan12Features;

/** What a program gets wrong is a finding, and never a crash, a hang or an access to its own memory. */
class MisuseTest {
    private static final String STORE = """
            layout(binding = 0) buffer Out { uint words[]; };
            void main() { words[gl_WorkGroupID.x] = 1; }
            """;

    private static final String ENDLESS = """
            layout(binding = 0) buffer Out { uint word; };
            void main() { while (word != 1) { word += 2; } }
            """;

    private static void assertSays(Finding finding, String... phrases) {
        String all = finding.message() + finding.related();
        for (String phrase : phrases) {
            assertTrue(all.contains(phrase), all);
        }
    }

    private static void assertNoPipeline(Gpu gpu, int[] spirv) {
        long layout = gpu.pipelineLayout(gpu.create(VK10::vkCreateDescriptorSetLayout, gpu.storageBuffers()));
        long[] handle = {-1};
        assertTrue(vkCreateComputePipelines(gpu.device, 0, gpu.pipelineInfo(spirv, layout), null, handle) < 0);
        assertEquals(VK_NULL_HANDLE, handle[0]);
    }

    @Test
    void aTruncatedOrInvalidShaderFailsItsPipeline() {
        int[] valid = Gpu.spirv("a.comp", STORE);
        int[] withoutShaderCapability = valid.clone();
        withoutShaderCapability[6] = SpvCapabilityMatrix;
        for (int[] spirv : List.of(
                Arrays.copyOf(valid, valid.length - 3), new int[] {1, 2, 3, 4, 5, 6}, withoutShaderCapability)) {
            try (Gpu gpu = Gpu.open()) {
                assertNoPipeline(gpu, spirv);
                gpu.finding(Kind.INVALID);
            }
        }
    }

    @Test
    void anUnsupportedShaderFailsItsPipelineAndNamesTheFeature() {
        try (Gpu gpu = Gpu.open()) {
            assertNoPipeline(gpu, Gpu.spirv("a.comp", """
                    #extension GL_EXT_ray_query : require
                    void main() { rayQueryEXT query; rayQueryProceedEXT(query); }
                    """));
            assertSays(gpu.finding(Kind.UNSUPPORTED), "RayQuery");
        }
    }

    @Test
    void aHandleThatWasDestroyedIsRefused() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Buffer buffer = gpu.buffer(0);
            vkDestroyBuffer(gpu.device, buffer.handle(), null);
            vkDestroyBuffer(gpu.device, VK_NULL_HANDLE, null);
            vkCmdFillBuffer(gpu.cmd, buffer.handle(), 0, 4, 1);
            gpu.finish();
            assertEquals("vkCmdFillBuffer", gpu.finding(Kind.INVALID).location().file());
        }
    }

    @Test
    void memoryThatIsFreedAfterRecordingIsNotTouched() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Buffer buffer = gpu.buffer(0);
            gpu.dispatch(gpu.kernel(STORE), 1, buffer);
            vkFreeMemory(gpu.device, buffer.memory(), null);
            gpu.finish();
            assertSays(gpu.finding(Kind.INVALID), "set 0, binding 0", "after its memory was freed");
        }
    }

    @Test
    void memoryOutlivesItsFreeingWhileAShaderUsesItAndATimeoutLosesTheDevice() throws InterruptedException {
        try (Gpu gpu = Gpu.open("--timeout=1s")) {
            Gpu.Buffer buffer = gpu.buffer(0);
            gpu.dispatch(gpu.kernel(ENDLESS.replace("word += 2", "atomicAdd(word, 2)")), 1, buffer);
            Gpu.ok(vkQueueSubmit(gpu.queue, gpu.batch(), VK_NULL_HANDLE));
            while (buffer.words()[0] == 0 && gpu.findings().isEmpty()) {
                Thread.sleep(1);
            }
            vkFreeMemory(gpu.device, buffer.memory(), null);
            assertEquals(VK_ERROR_DEVICE_LOST, vkQueueWaitIdle(gpu.queue));
            assertEquals(VK_ERROR_DEVICE_LOST, vkQueueSubmit(gpu.queue, gpu.batch(), VK_NULL_HANDLE));
            assertEquals("a.comp", gpu.finding(Kind.TIMEOUT).location().file());
        }
    }

    @Test
    void aDescriptorThatWasNeverWrittenIsOneFindingWithACount() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Kernel kernel = gpu.kernel(STORE);
            for (int n = 0; n < 1000; n++) {
                gpu.dispatch(kernel, 1);
            }
            gpu.finish();
            Finding finding = gpu.finding(Kind.INVALID);
            assertEquals(List.of("VUID-vkCmdDispatch-None-08114", 1000L), List.of(finding.rule(), finding.count()));
        }
    }

    @Test
    void aCopyPastItsBufferWritesNothing() {
        try (Gpu gpu = Gpu.open()) {
            Gpu.Buffer both = gpu.buffer(new int[32]);
            vkCmdCopyBuffer(
                    gpu.cmd,
                    gpu.buffer(IntStream.range(1, 33).toArray()).handle(),
                    gpu.buffer(both.memory(), 0, 64).handle(),
                    VkBufferCopy.calloc(1, gpu.stack).size(68));
            gpu.finish();
            assertEquals(
                    "VUID-vkCmdCopyBuffer-size-00116",
                    gpu.finding(Kind.OUT_OF_BOUNDS).rule());
            assertArrayEquals(new int[32], both.words());
        }
    }

    @Test
    void aHostPointerIsNoDeviceAddress() {
        try (Gpu gpu = Gpu.open("--check")) {
            IntBuffer own = gpu.stack.ints(5);
            long address = org.lwjgl.system.MemoryUtil.memAddress(own);
            Gpu.Kernel kernel = gpu.kernel("""
                    #extension GL_EXT_buffer_reference : require
                    layout(buffer_reference, buffer_reference_align = 4) buffer Word { uint value; };
                    layout(push_constant) uniform Push { Word word; };
                    void main() { word.value = 9; }
                    """);
            gpu.push(kernel, (int) address, (int) (address >> 32));
            gpu.dispatch(kernel, 1);
            gpu.finish();
            assertEquals(
                    new Location("a.comp", 4), gpu.finding(Kind.OUT_OF_BOUNDS).location());
            assertEquals(5, own.get(0));
        }
    }

    @Test
    void anEventThatNobodySetsLosesTheDevice() {
        try (Gpu gpu = Gpu.open("--timeout=50ms")) {
            long event = gpu.create(
                    VK10::vkCreateEvent, VkEventCreateInfo.calloc(gpu.stack).sType$Default());
            vkCmdWaitEvents(
                    gpu.cmd,
                    new long[] {event},
                    VK_PIPELINE_STAGE_HOST_BIT,
                    VK_PIPELINE_STAGE_TRANSFER_BIT,
                    null,
                    null,
                    null);
            assertEquals(VK_ERROR_DEVICE_LOST, gpu.tryFinish());
            gpu.finding(Kind.TIMEOUT);
        }
    }

    @Test
    void aShaderWithoutLinesIsPlacedByNamesAndItsInstruction() {
        try (Gpu gpu = Gpu.open("--check")) {
            Gpu.Kernel kernel = gpu.kernel(Gpu.stripped(Gpu.spirv("a.comp", STORE)), gpu.storageBuffers(), _ -> {});
            Gpu.Buffer buffer = gpu.buffer(0, 0);
            gpu.name(VK_OBJECT_TYPE_PIPELINE, kernel.pipeline(), "clear");
            gpu.name(VK_OBJECT_TYPE_BUFFER, buffer.handle(), "counters");
            gpu.finish();
            vkCmdBeginDebugUtilsLabelEXT(
                    gpu.cmd,
                    VkDebugUtilsLabelEXT.calloc(gpu.stack).sType$Default().pLabelName(gpu.stack.UTF8("frame")));
            for (int groups = 2; groups <= 4; groups++) {
                gpu.dispatch(kernel, groups, buffer);
                gpu.barrier();
            }
            vkCmdEndDebugUtilsLabelEXT(gpu.cmd);
            gpu.finish();
            Finding finding = gpu.finding(Kind.OUT_OF_BOUNDS);
            assertEquals(List.of(0, 3L), List.of(finding.location().line(), finding.count()));
            assertSays(
                    finding,
                    "> OpStore",
                    "OpAccessChain",
                    "dispatch 2",
                    "pipeline `clear`",
                    "submission 2",
                    "`frame`",
                    "set 0, binding 0",
                    "buffer `counters`");
        }
    }

    @Test
    void anErrorLosesTheDeviceOnRequestUnlessItIsIgnored() {
        for (boolean ignored : List.of(false, true)) {
            try (Gpu gpu =
                    Gpu.open("--check", "--lose-device", "--ignore=" + (ignored ? "out-of-bounds" : "data-race"))) {
                gpu.dispatch(gpu.kernel(STORE), 2, gpu.buffer(0));
                assertEquals(ignored ? VK_SUCCESS : VK_ERROR_DEVICE_LOST, gpu.tryFinish());
                assertEquals(ignored ? 0 : 1, gpu.findings().size());
            }
        }
    }

    @Test
    void whatIsHiddenCannotBeEnabled() {
        try (Gpu gpu = Gpu.open("--without=VK_KHR_shader_float16_int8,shaderInt64")) {
            VkPhysicalDeviceVulkan12Features types =
                    VkPhysicalDeviceVulkan12Features.calloc(gpu.stack).sType$Default();
            VkPhysicalDeviceFeatures2 features =
                    VkPhysicalDeviceFeatures2.calloc(gpu.stack).sType$Default().pNext(types);
            vkGetPhysicalDeviceFeatures2(gpu.physical, features);
            assertEquals(
                    List.of(false, false, true),
                    List.of(
                            types.shaderFloat16(),
                            features.features().shaderInt64(),
                            features.features().shaderInt16()));
            gpu.kernel(
                    "#extension GL_ARB_gpu_shader_int64 : require\nlayout(binding = 0) buffer A { int64_t a; }; void main() { a++; }");
            assertEquals(
                    "VUID-VkShaderModuleCreateInfo-pCode-08740",
                    gpu.finding(Kind.INVALID).rule());
            types.shaderFloat16(true);
            assertEquals(
                    VK_ERROR_FEATURE_NOT_PRESENT,
                    vkCreateDevice(
                            gpu.physical,
                            gpu.deviceInfo().pNext(features.address()),
                            null,
                            gpu.stack.mallocPointer(1)));
        }
    }
}
