package dev.lanewise.cli.driver;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.lwjgl.system.MemoryUtil.memPutInt;
import static org.lwjgl.vulkan.VK10.VK_COMMAND_BUFFER_LEVEL_SECONDARY;
import static org.lwjgl.vulkan.VK10.VK_INCOMPLETE;
import static org.lwjgl.vulkan.VK10.VK_NOT_READY;
import static org.lwjgl.vulkan.VK10.VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_64_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_WAIT_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_RESULT_WITH_AVAILABILITY_BIT;
import static org.lwjgl.vulkan.VK10.VK_QUERY_TYPE_TIMESTAMP;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_ALL;
import static org.lwjgl.vulkan.VK10.VK_WHOLE_SIZE;
import static org.lwjgl.vulkan.VK10.nvkGetPipelineCacheData;
import static org.lwjgl.vulkan.VK10.vkCmdCopyBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdCopyQueryPoolResults;
import static org.lwjgl.vulkan.VK10.vkCmdDispatchIndirect;
import static org.lwjgl.vulkan.VK10.vkCmdExecuteCommands;
import static org.lwjgl.vulkan.VK10.vkCmdFillBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdPushConstants;
import static org.lwjgl.vulkan.VK10.vkCmdResetQueryPool;
import static org.lwjgl.vulkan.VK10.vkCmdUpdateBuffer;
import static org.lwjgl.vulkan.VK10.vkCmdWriteTimestamp;
import static org.lwjgl.vulkan.VK10.vkEndCommandBuffer;
import static org.lwjgl.vulkan.VK10.vkGetPhysicalDeviceProperties;
import static org.lwjgl.vulkan.VK10.vkGetPipelineCacheData;
import static org.lwjgl.vulkan.VK10.vkGetQueryPoolResults;
import static org.lwjgl.vulkan.VK11.VK_PIPELINE_CREATE_DISPATCH_BASE_BIT;
import static org.lwjgl.vulkan.VK11.vkCmdDispatchBase;
import static org.lwjgl.vulkan.VK11.vkGetPhysicalDeviceProperties2;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT;
import static org.lwjgl.vulkan.VK13.VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
import static org.lwjgl.vulkan.VK13.vkCmdCopyBuffer2;
import static org.lwjgl.vulkan.VK13.vkCmdWriteTimestamp2;

import dev.lanewise.cli.exec.Gpu;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lwjgl.vulkan.VK10;
import org.lwjgl.vulkan.VkBufferCopy;
import org.lwjgl.vulkan.VkBufferCopy2;
import org.lwjgl.vulkan.VkCommandBuffer;
import org.lwjgl.vulkan.VkCopyBufferInfo2;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties;
import org.lwjgl.vulkan.VkPhysicalDeviceProperties2;
import org.lwjgl.vulkan.VkPhysicalDeviceVulkan13Properties;
import org.lwjgl.vulkan.VkPipelineCacheCreateInfo;
import org.lwjgl.vulkan.VkPipelineCacheHeaderVersionOne;
import org.lwjgl.vulkan.VkPipelineShaderStageRequiredSubgroupSizeCreateInfo;
import org.lwjgl.vulkan.VkQueryPoolCreateInfo;
import org.lwjgl.vulkan.VkSpecializationInfo;
import org.lwjgl.vulkan.VkSpecializationMapEntry;

/** Memory, transfers, dispatches and queries. Lavapipe runs the cases that it can, which vouches for the expected values. */
class CommandsTest {
    private static final String IDS = """
            layout(binding = 0) buffer Out { uint words[]; };
            void main() { words[gl_WorkGroupID.x] = 100 * gl_NumWorkGroups.x + gl_WorkGroupID.x; }
            """;

    private static final String ADD = """
            layout(binding = 0) buffer Out { uint word; };
            layout(push_constant) uniform Push { uint scale; uint addend; };
            void main() { word = word * scale + addend; }
            """;

    private static Gpu open(String driver) {
        return driver.equals("lavapipe") ? Gpu.lavapipe() : Gpu.open();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void transfersTouchOnlyTheirRanges(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Buffer from = gpu.buffer(0x04030201, 0x08070605);
            Gpu.Buffer to = gpu.buffer(0, 0, 0, 0, 0, 0, 0, 0);
            vkCmdFillBuffer(gpu.cmd, to.handle(), 12, VK_WHOLE_SIZE, 7);
            gpu.barrier();
            vkCmdUpdateBuffer(gpu.cmd, to.handle(), 16, new int[] {9});
            vkCmdCopyBuffer(
                    gpu.cmd,
                    from.handle(),
                    to.handle(),
                    VkBufferCopy.calloc(1, gpu.stack).srcOffset(3).dstOffset(1).size(2));
            vkCmdCopyBuffer2(
                    gpu.cmd,
                    VkCopyBufferInfo2.calloc(gpu.stack)
                            .sType$Default()
                            .srcBuffer(from.handle())
                            .dstBuffer(to.handle())
                            .pRegions(VkBufferCopy2.calloc(1, gpu.stack)
                                    .sType$Default()
                                    .srcOffset(4)
                                    .dstOffset(8)
                                    .size(4)));
            gpu.finish();
            assertArrayEquals(new int[] {0x050400, 0, 0x08070605, 7, 9, 7, 7, 7}, to.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void anIndirectDispatchReadsItsCountWhenItRuns(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Buffer counts = gpu.buffer(0, 1, 1, 1);
            Gpu.Buffer out = gpu.buffer(0, 0, 0, 0);
            vkCmdUpdateBuffer(gpu.cmd, counts.handle(), 4, new int[] {3});
            gpu.barrier();
            gpu.bind(gpu.kernel(IDS), out);
            vkCmdDispatchIndirect(gpu.cmd, counts.handle(), 4);
            gpu.finish();
            assertArrayEquals(new int[] {300, 301, 302, 0}, out.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aBaseMovesTheIdsButNotTheCount(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Buffer out = gpu.buffer(0, 0, 0, 0);
            gpu.bind(
                    gpu.kernel(
                            Gpu.spirv("a.comp", IDS),
                            gpu.storageBuffers(),
                            info -> info.flags(VK_PIPELINE_CREATE_DISPATCH_BASE_BIT)),
                    out);
            vkCmdDispatchBase(gpu.cmd, 2, 0, 0, 2, 1, 1);
            gpu.finish();
            assertArrayEquals(new int[] {0, 0, 202, 203}, out.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void aSecondaryBufferRunsWhereItIsCalledAndPushesAddUp(String driver) {
        try (Gpu gpu = open(driver)) {
            Gpu.Kernel kernel = gpu.kernel(ADD);
            Gpu.Buffer out = gpu.buffer(1);
            VkCommandBuffer primary = gpu.cmd;
            VkCommandBuffer secondary = gpu.begin(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
            gpu.cmd = secondary;
            gpu.push(kernel, 10, 0);
            vkCmdPushConstants(secondary, kernel.layout(), VK_SHADER_STAGE_ALL, 4, new int[] {2});
            gpu.dispatch(kernel, 1, out);
            gpu.barrier();
            Gpu.ok(vkEndCommandBuffer(secondary));
            gpu.cmd = primary;
            vkCmdExecuteCommands(primary, secondary);
            gpu.push(kernel, 10, 3);
            gpu.dispatch(kernel, 1, out);
            gpu.finish();
            assertArrayEquals(new int[] {123}, out.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void constantsOfEachWidthAreSpecialized(String driver) {
        try (Gpu gpu = open(driver)) {
            VkSpecializationMapEntry.Buffer entries = VkSpecializationMapEntry.calloc(4, gpu.stack);
            entries.get(0).set(0, 8, 4);
            entries.get(1).set(1, 0, 8);
            entries.get(2).set(2, 12, 4);
            entries.get(3).set(77, 12, 4);
            VkSpecializationInfo constants = VkSpecializationInfo.calloc(gpu.stack)
                    .pMapEntries(entries)
                    .pData(gpu.stack
                            .malloc(16)
                            .putDouble(2.5)
                            .putInt(3)
                            .putInt(1)
                            .flip());
            Gpu.Buffer out = gpu.buffer(0);
            gpu.dispatch(
                    gpu.kernel(
                            Gpu.spirv("a.comp", """
                    layout(local_size_x_id = 0) in;
                    layout(constant_id = 1) const double SCALE = 0;
                    layout(constant_id = 2) const bool ON = false;
                    layout(binding = 0) buffer Out { uint word; };
                    void main() { if (ON) atomicAdd(word, uint(4 * SCALE)); }
                    """),
                            gpu.storageBuffers(),
                            info -> info.stage().pSpecializationInfo(constants)),
                    1,
                    out);
            gpu.finish();
            assertArrayEquals(new int[] {30}, out.words());
        }
    }

    @Test
    void buffersAndAddressesReachPastFourGibibytes() {
        try (Gpu gpu = Gpu.open()) {
            long far = (4L << 30) + 4096;
            long memory = gpu.allocate(far + 4096);
            Gpu.Buffer whole = gpu.buffer(memory, 0, far + 4096);
            Gpu.Buffer alias = gpu.buffer(memory, far, 16);
            whole.bytes().set(ValueLayout.JAVA_INT_UNALIGNED, (1L << 30) - 4, 5);
            whole.bytes().set(ValueLayout.JAVA_INT_UNALIGNED, 1L << 30, 6);
            Gpu.Kernel kernel = gpu.kernel("""
                    #extension GL_EXT_buffer_reference : require
                    layout(buffer_reference, buffer_reference_align = 4) buffer Pair { uint first; uint second; };
                    layout(buffer_reference) buffer Quads { uvec4 at[]; };
                    layout(push_constant) uniform Push { Pair straddling; Quads quads; uint index; };
                    layout(binding = 0) buffer Out { uint words[]; };
                    void main() { words[0] = straddling.first * 10 + straddling.second; quads.at[index].y = 9; }
                    """);
            long address = gpu.address(whole);
            long straddling = address + (1L << 30) - 4;
            gpu.push(kernel, (int) straddling, (int) (straddling >> 32), (int) address, (int) (address >> 32), (int)
                    (far / 16));
            gpu.dispatch(kernel, 1, alias);
            gpu.finish();
            assertArrayEquals(new int[] {56, 9, 0, 0}, alias.words());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lanewise", "lavapipe"})
    void timestampsRiseAndSayWhetherTheyAreAvailable(String driver) {
        try (Gpu gpu = open(driver)) {
            long pool = gpu.create(
                    VK10::vkCreateQueryPool,
                    VkQueryPoolCreateInfo.calloc(gpu.stack)
                            .sType$Default()
                            .queryType(VK_QUERY_TYPE_TIMESTAMP)
                            .queryCount(3));
            Gpu.Buffer copied = gpu.buffer(0, 0);
            vkCmdResetQueryPool(gpu.cmd, pool, 0, 3);
            vkCmdWriteTimestamp(gpu.cmd, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, pool, 0);
            gpu.dispatch(gpu.kernel(IDS), 1, gpu.buffer(0));
            vkCmdWriteTimestamp2(gpu.cmd, VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT, pool, 1);
            vkCmdCopyQueryPoolResults(
                    gpu.cmd, pool, 1, 1, copied.handle(), 0, 8, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
            gpu.finish();
            long[] results = {-1, -1, -1, -1, -1, -1};
            assertEquals(
                    VK_NOT_READY,
                    vkGetQueryPoolResults(
                            gpu.device,
                            pool,
                            0,
                            3,
                            results,
                            16,
                            VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WITH_AVAILABILITY_BIT));
            assertTrue(
                    results[0] < results[2] && results[1] != 0 && results[3] != 0 && results[5] == 0,
                    Arrays.toString(results));
            assertEquals(results[2], copied.bytes().get(JAVA_LONG, 0));
        }
    }

    @Test
    void aPipelineCacheStartsWithTheDevicesHeader() {
        try (Gpu gpu = Gpu.open()) {
            long cache = gpu.create(
                    VK10::vkCreatePipelineCache,
                    VkPipelineCacheCreateInfo.calloc(gpu.stack).sType$Default().pInitialData(gpu.stack.bytes((byte)
                            1)));
            VkPhysicalDeviceProperties properties = VkPhysicalDeviceProperties.calloc(gpu.stack);
            vkGetPhysicalDeviceProperties(gpu.physical, properties);
            assertEquals(
                    VK_INCOMPLETE,
                    vkGetPipelineCacheData(gpu.device, cache, gpu.stack.pointers(8), gpu.stack.calloc(8)));
            VkPipelineCacheHeaderVersionOne header = VkPipelineCacheHeaderVersionOne.calloc(gpu.stack);
            Gpu.ok(nvkGetPipelineCacheData(
                    gpu.device, cache, gpu.stack.pointers(32).address(), header.address()));
            assertEquals(
                    List.of(32, 1, properties.vendorID(), properties.pipelineCacheUUID()),
                    List.of(
                            header.headerSize(),
                            header.headerVersion(),
                            header.vendorID(),
                            header.pipelineCacheUUID()));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 64})
    void shadersSeeTheSubgroupSizeThatIsAdvertised(int size) {
        try (Gpu gpu = Gpu.open("--subgroup-size=" + size)) {
            VkPhysicalDeviceVulkan13Properties control =
                    VkPhysicalDeviceVulkan13Properties.calloc(gpu.stack).sType$Default();
            vkGetPhysicalDeviceProperties2(
                    gpu.physical,
                    VkPhysicalDeviceProperties2.calloc(gpu.stack)
                            .sType$Default()
                            .pNext(control));
            Gpu.Buffer out = gpu.buffer(0);
            gpu.dispatch(
                    gpu.kernel(Gpu.spirv("a.comp", """
                    #extension GL_KHR_shader_subgroup_arithmetic : require
                    layout(local_size_x = 64) in;
                    layout(binding = 0) buffer Out { uint lanes; };
                    void main() { atomicMax(lanes, subgroupAdd(1)); }
                    """), gpu.storageBuffers(), info -> {
                        VkPipelineShaderStageRequiredSubgroupSizeCreateInfo required =
                                VkPipelineShaderStageRequiredSubgroupSizeCreateInfo.calloc(gpu.stack)
                                        .sType$Default();
                        memPutInt(
                                required.address()
                                        + VkPipelineShaderStageRequiredSubgroupSizeCreateInfo.REQUIREDSUBGROUPSIZE,
                                size);
                        info.stage()
                                .flags(VK_PIPELINE_SHADER_STAGE_CREATE_REQUIRE_FULL_SUBGROUPS_BIT)
                                .pNext(required.address());
                    }),
                    1,
                    out);
            gpu.finish();
            assertEquals(
                    List.of(size, size, size),
                    List.of(control.minSubgroupSize(), control.maxSubgroupSize(), out.words()[0]));
        }
    }
}
