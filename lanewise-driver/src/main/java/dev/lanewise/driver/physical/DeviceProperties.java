package dev.lanewise.driver.physical;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_MESH_BIT_EXT;
import static org.lwjgl.vulkan.EXTMeshShader.VK_SHADER_STAGE_TASK_BIT_EXT;
import static org.lwjgl.vulkan.EXTShaderSubgroupPartitioned.VK_SUBGROUP_FEATURE_PARTITIONED_BIT_EXT;
import static org.lwjgl.vulkan.VK10.VK_PHYSICAL_DEVICE_TYPE_CPU;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_COMPUTE_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_FRAGMENT_BIT;
import static org.lwjgl.vulkan.VK10.VK_SHADER_STAGE_VERTEX_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_ARITHMETIC_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_BALLOT_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_BASIC_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_CLUSTERED_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_QUAD_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_SHUFFLE_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_SHUFFLE_RELATIVE_BIT;
import static org.lwjgl.vulkan.VK11.VK_SUBGROUP_FEATURE_VOTE_BIT;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_AVERAGE_BIT;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_MAX_BIT;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_MIN_BIT;
import static org.lwjgl.vulkan.VK12.VK_RESOLVE_MODE_SAMPLE_ZERO_BIT;
import static org.lwjgl.vulkan.VK12.VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_ALL;
import static org.lwjgl.vulkan.VK14.VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED;
import static org.lwjgl.vulkan.VK14.VK_PIPELINE_ROBUSTNESS_IMAGE_BEHAVIOR_DISABLED;
import static org.lwjgl.vulkan.VK14.VK_SUBGROUP_FEATURE_ROTATE_BIT;
import static org.lwjgl.vulkan.VK14.VK_SUBGROUP_FEATURE_ROTATE_CLUSTERED_BIT;

import dev.lanewise.check.limits.Limit;
import dev.lanewise.check.limits.Profile;
import dev.lanewise.device.Device;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.Sampler;
import dev.lanewise.lower.Limits;
import dev.lanewise.memory.Storage;
import dev.lanewise.mesh.MeshLimits;
import dev.lanewise.raster.GraphicsState;
import dev.lanewise.raster.Primitives;
import dev.lanewise.raster.RasterizationState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The device's properties and limits, by their names in Vulkan's structures; what is not listed is zero or false. Limits
 * on workgroups are those that all desktop GPUs offer, so that a program which adapts to them stays portable.
 */
public final class DeviceProperties {
    /** Vulkan 1.3.296. */
    public static final int API_VERSION = 1 << 22 | 3 << 12 | 296;

    public static final int MAX_PUSH_CONSTANTS_SIZE = 256;
    public static final int MAX_BOUND_DESCRIPTOR_SETS = 8;
    public static final int MAX_INLINE_UNIFORM_BLOCK_SIZE = 4096;

    /** What descriptors' offsets must be multiples of. */
    public static final int BUFFER_OFFSET_ALIGNMENT = 16;

    /** No identifier is registered with Khronos, so vendor and device are 0. */
    public static final int VENDOR_ID = 0;

    /** The sample counts that images and attachments may have, as {@code VkSampleCountFlags}. */
    public static final int SAMPLE_COUNTS = 1 | 2 | 4 | 8;

    public static final int MAX_COLOR_ATTACHMENTS = 8;
    public static final int MAX_VIEWS = 8;

    /** The most vertex attributes, and the most bindings. */
    public static final int MAX_VERTEX_INPUTS = 32;

    public static final int MAX_VERTEX_STRIDE = 2048;

    private static final int DESCRIPTORS = Limits.MAX_DESCRIPTORS;

    private final Map<String, Object> values = new HashMap<>();

    private DeviceProperties() {}

    /** Returns what identifies the device, the driver and their pipeline caches. */
    public static byte[] uuid() {
        return "Lanewise device.".getBytes(UTF_8);
    }

    static Map<String, Object> of(DriverOptions options) {
        DeviceProperties table = new DeviceProperties();
        table.identity(options.settings().device());
        table.memory();
        table.descriptors();
        table.images();
        table.compute(options.settings().device().subgroupSize());
        table.graphics();
        table.meshes(options.settings().device().subgroupSize());
        table.arithmetic();
        if (options.profile() != null || options.mode() != DriverOptions.Mode.RUN) {
            table.lowerTo(options.limits());
        }
        return table.values;
    }

    /** Offers no more than the checks accept, so that a program which adapts to the limits gets no finding. */
    private void lowerTo(Profile profile) {
        for (Limit limit : Limit.values()) {
            String member = limit.member();
            int subscript = member.indexOf('[');
            int most = limit.in(profile);
            values.computeIfPresent(Members.key(subscript < 0 ? member : member.substring(0, subscript)), (_, own) -> {
                if (own instanceof List<?> array) {
                    List<Object> lowered = new ArrayList<>(array);
                    int axis = member.charAt(subscript + 1) - '0';
                    lowered.set(axis, Math.min((Integer) array.get(axis), most));
                    return lowered;
                }
                return Math.min((Integer) own, most);
            });
        }
        set(Limit.IMAGE_2D.in(profile), "maxImageDimensionCube");
    }

    /** Gives a value to each of some names. Its type is that of the member: Long for a size, a List for an array. */
    private void set(Object value, String names) {
        for (String name : names.strip().split("\\s+", -1)) {
            values.put(Members.key(name), value);
        }
    }

    private void identity(Device device) {
        set(API_VERSION, "apiVersion");
        set(1 << 12, "driverVersion");
        set(VENDOR_ID, "vendorID deviceID");
        set(VK_PHYSICAL_DEVICE_TYPE_CPU, "deviceType");
        set("Lanewise " + device.flags(), "deviceName");
        set("Lanewise", "driverName");
        set("Vulkan shaders on the CPU, as any GPU legally might run them", "driverInfo");
        set(uuid(), "pipelineCacheUUID deviceUUID driverUUID");
        // Lanewise has not been certified. But wgpu hides a device that says 0.0.0.0, and no 1.0.0.0 suite covers
        // Vulkan 1.3.
        set(new byte[] {1, 0, 0, 0}, "conformanceVersion");
        set(2, "discreteQueuePriorities");
        set(true, "timestampComputeAndGraphics");
        set(1f, "timestampPeriod");
        set(-1L, "maxTimelineSemaphoreValueDifference");
    }

    private void memory() {
        set(1 << 20, "maxMemoryAllocationCount");
        set(1L << 40, "maxMemoryAllocationSize maxBufferSize");
        set(1L, "bufferImageGranularity optimalBufferCopyOffsetAlignment optimalBufferCopyRowPitchAlignment");
        set(64L, "minMemoryMapAlignment nonCoherentAtomSize");
        set(
                (long) BUFFER_OFFSET_ALIGNMENT,
                "minUniformBufferOffsetAlignment minStorageBufferOffsetAlignment minTexelBufferOffsetAlignment");
        set(Storage.MAX_BYTES, "maxStorageBufferRange");
        set(1 << 16, "maxUniformBufferRange");
        set(4L, "robustStorageBufferAccessSizeAlignment robustUniformBufferAccessSizeAlignment");
        set(true, "robustBufferAccessUpdateAfterBind");
        set(
                VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED,
                "defaultRobustnessStorageBuffers defaultRobustnessUniformBuffers defaultRobustnessVertexInputs");
        set(VK_PIPELINE_ROBUSTNESS_IMAGE_BEHAVIOR_DISABLED, "defaultRobustnessImages");
    }

    private void descriptors() {
        set(MAX_PUSH_CONSTANTS_SIZE, "maxPushConstantsSize");
        set(MAX_BOUND_DESCRIPTOR_SETS, "maxBoundDescriptorSets");
        set(32, "maxPushDescriptors");
        for (String kind : List.of(
                "Samplers",
                "UniformBuffers",
                "StorageBuffers",
                "SampledImages",
                "StorageImages",
                "InputAttachments",
                "InlineUniformBlocks")) {
            for (String when : List.of("", "UpdateAfterBind")) {
                set(DESCRIPTORS, "maxPerStageDescriptor" + when + kind + " maxDescriptorSet" + when + kind);
            }
        }
        set(DESCRIPTORS, """
                maxDescriptorSetUniformBuffersDynamic maxDescriptorSetUpdateAfterBindUniformBuffersDynamic
                maxDescriptorSetStorageBuffersDynamic maxDescriptorSetUpdateAfterBindStorageBuffersDynamic
                """);
        set(
                1 << 20,
                "maxPerStageResources maxPerStageUpdateAfterBindResources maxPerSetDescriptors maxInlineUniformTotalSize");
        set(Integer.MAX_VALUE, "maxUpdateAfterBindDescriptorsInAllPools");
        set(MAX_INLINE_UNIFORM_BLOCK_SIZE, "maxInlineUniformBlockSize");
    }

    private void images() {
        set(ImageShape.MAX_EXTENT, "maxImageDimension1D maxImageDimension2D maxImageDimensionCube");
        set(ImageShape.MAX_EXTENT_3D, "maxImageDimension3D");
        set(ImageShape.MAX_LAYERS, "maxImageArrayLayers");
        set(Storage.MAX_BYTES / 16, "maxTexelBufferElements");
        set(
                (long) BUFFER_OFFSET_ALIGNMENT,
                "storageTexelBufferOffsetAlignmentBytes uniformTexelBufferOffsetAlignmentBytes");
        set(SAMPLE_COUNTS, """
                sampledImageColorSampleCounts sampledImageIntegerSampleCounts sampledImageDepthSampleCounts
                sampledImageStencilSampleCounts storageImageSampleCounts
                """);
        set(1 << 20, "maxSamplerAllocationCount maxCustomBorderColorSamplers");
        set(Sampler.MAX_BIAS, "maxSamplerLodBias");
        set(Sampler.MAX_ANISOTROPY, "maxSamplerAnisotropy");
        set(true, "filterMinmaxSingleComponentFormats filterMinmaxImageComponentMapping");
        // Weights are finer than this, and offsets may be larger; these are what GPUs offer.
        set(8, "subTexelPrecisionBits mipmapPrecisionBits");
        set(-8, "minTexelOffset");
        set(7, "maxTexelOffset");
        set(-32, "minTexelGatherOffset");
        set(31, "maxTexelGatherOffset");
    }

    /** A program chooses its shaders by what it is told, so one run has one subgroup size. */
    private void compute(int subgroupSize) {
        set(32 << 10, "maxComputeSharedMemorySize");
        set(List.of(65535, 65535, 65535), "maxComputeWorkGroupCount");
        set(1024, "maxComputeWorkGroupInvocations maxComputeWorkgroupSubgroups");
        set(List.of(1024, 1024, 64), "maxComputeWorkGroupSize");
        set(subgroupSize, "subgroupSize minSubgroupSize maxSubgroupSize");
        set(VK_SHADER_STAGE_COMPUTE_BIT, "cooperativeMatrixSupportedStages");
        int workgroups = VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_TASK_BIT_EXT | VK_SHADER_STAGE_MESH_BIT_EXT;
        // A subgroup of fragments holds at least a quad.
        int stages = workgroups | VK_SHADER_STAGE_VERTEX_BIT | (subgroupSize >= 4 ? VK_SHADER_STAGE_FRAGMENT_BIT : 0);
        set(stages, "subgroupSupportedStages supportedStages requiredSubgroupSizeStages");
        int operations = VK_SUBGROUP_FEATURE_BASIC_BIT
                | VK_SUBGROUP_FEATURE_VOTE_BIT
                | VK_SUBGROUP_FEATURE_ARITHMETIC_BIT
                | VK_SUBGROUP_FEATURE_BALLOT_BIT
                | VK_SUBGROUP_FEATURE_SHUFFLE_BIT
                | VK_SUBGROUP_FEATURE_SHUFFLE_RELATIVE_BIT
                | VK_SUBGROUP_FEATURE_CLUSTERED_BIT
                | VK_SUBGROUP_FEATURE_PARTITIONED_BIT_EXT
                | VK_SUBGROUP_FEATURE_ROTATE_BIT
                | VK_SUBGROUP_FEATURE_ROTATE_CLUSTERED_BIT;
        set(
                operations | (subgroupSize >= 4 ? VK_SUBGROUP_FEATURE_QUAD_BIT : 0),
                "subgroupSupportedOperations supportedOperations");
    }

    private void graphics() {
        set(MAX_VERTEX_INPUTS, "maxVertexInputAttributes maxVertexInputBindings");
        set(MAX_VERTEX_STRIDE, "maxVertexInputBindingStride");
        set(MAX_VERTEX_STRIDE - 1, "maxVertexInputAttributeOffset");
        set(-1, "maxDrawIndexedIndexValue maxDrawIndirectCount maxVertexAttribDivisor");
        set(128, "maxVertexOutputComponents maxFragmentInputComponents");
        set(Primitives.Layout.MAX_DISTANCES, "maxClipDistances maxCullDistances maxCombinedClipAndCullDistances");
        set(GraphicsState.MAX_VIEWPORTS, "maxViewports");
        set(List.of(ImageShape.MAX_EXTENT, ImageShape.MAX_EXTENT), "maxViewportDimensions");
        set(List.of(-2f * ImageShape.MAX_EXTENT, 2f * ImageShape.MAX_EXTENT - 1), "viewportBoundsRange");
        set(8, "subPixelPrecisionBits viewportSubPixelBits lineSubPixelPrecisionBits subPixelInterpolationOffsetBits");
        set(-0.5f, "minInterpolationOffset");
        set(0.5f, "maxInterpolationOffset");
        set(List.of(1f, RasterizationState.MAX_WIDTH), "pointSizeRange lineWidthRange");
        set(1f / 128, "pointSizeGranularity lineWidthGranularity");
        set(true, "strictLines standardSampleLocations provokingVertexModePerPipeline supportsNonZeroFirstInstance");
        set(ImageShape.MAX_EXTENT, "maxFramebufferWidth maxFramebufferHeight");
        set(ImageShape.MAX_LAYERS, "maxFramebufferLayers");
        set(SAMPLE_COUNTS, """
                framebufferColorSampleCounts framebufferIntegerColorSampleCounts framebufferDepthSampleCounts
                framebufferStencilSampleCounts framebufferNoAttachmentsSampleCounts
                """);
        set(MAX_COLOR_ATTACHMENTS, "maxColorAttachments maxFragmentOutputAttachments");
        set(1, "maxFragmentDualSrcAttachments maxSampleMaskWords");
        set(1 << 20, "maxFragmentCombinedOutputResources");
        set(MAX_VIEWS, "maxMultiviewViewCount maxMeshMultiviewViewCount");
        set(Integer.MAX_VALUE, "maxMultiviewInstanceIndex");
        int extremes = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT;
        set(extremes | VK_RESOLVE_MODE_AVERAGE_BIT, "supportedDepthResolveModes");
        set(extremes, "supportedStencilResolveModes");
        set(true, "independentResolveNone independentResolve");
    }

    /** The least that Vulkan allows, which is what some GPUs have. */
    private void meshes(int subgroupSize) {
        set(MeshLimits.MAX_GROUP_TOTAL, "maxTaskWorkGroupTotalCount maxMeshWorkGroupTotalCount");
        set(Collections.nCopies(3, MeshLimits.MAX_GROUP_COUNT), "maxTaskWorkGroupCount maxMeshWorkGroupCount");
        set(128, "maxTaskWorkGroupInvocations maxMeshWorkGroupInvocations maxMeshOutputComponents");
        set(List.of(128, 128, 128), "maxTaskWorkGroupSize maxMeshWorkGroupSize");
        set(16 << 10, "maxTaskPayloadSize");
        set(32 << 10, "maxTaskSharedMemorySize maxTaskPayloadAndSharedMemorySize maxMeshOutputMemorySize");
        set(28 << 10, "maxMeshSharedMemorySize maxMeshPayloadAndSharedMemorySize");
        set(47 << 10, "maxMeshPayloadAndOutputMemorySize");
        set(256, "maxMeshOutputVertices maxMeshOutputPrimitives");
        set(8, "maxMeshOutputLayers");
        set(1, "meshOutputPerVertexGranularity meshOutputPerPrimitiveGranularity");
        set(subgroupSize, "maxPreferredTaskWorkGroupInvocations maxPreferredMeshWorkGroupInvocations");
    }

    private void arithmetic() {
        set(VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_ALL, "denormBehaviorIndependence roundingModeIndependence");
        for (String control : List.of(
                "SignedZeroInfNanPreserve",
                "DenormPreserve",
                "DenormFlushToZero",
                "RoundingModeRTE",
                "RoundingModeRTZ")) {
            set(true, "shader" + control + "Float16 shader" + control + "Float32 shader" + control + "Float64");
        }
        // As on current GPUs, so that programs take the paths that they take there.
        for (String signedness : List.of("Unsigned", "Signed", "MixedSignedness")) {
            set(true, "integerDotProduct4x8BitPacked" + signedness + "Accelerated");
        }
    }
}
