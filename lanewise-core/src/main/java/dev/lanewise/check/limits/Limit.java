package dev.lanewise.check.limits;

/** The limits that are checked, with their values in each {@link Profile}. */
public enum Limit {
    // The values are for DESKTOP, MINIMUM, ANDROID and ROADMAP.
    SHARED_MEMORY("maxComputeSharedMemorySize", "RuntimeSpirv-Workgroup-06530", 32768, 16384, 16384, 16384),
    INVOCATIONS("maxComputeWorkGroupInvocations", "RuntimeSpirv-x-06432", 1024, 128, 128, 256),
    SIZE_X("maxComputeWorkGroupSize[0]", "RuntimeSpirv-x-06429", 1024, 128, 128, 256),
    SIZE_Y("maxComputeWorkGroupSize[1]", "RuntimeSpirv-y-06430", 1024, 128, 128, 256),
    SIZE_Z("maxComputeWorkGroupSize[2]", "RuntimeSpirv-z-06431", 64, 64, 64, 64),
    COUNT_X("maxComputeWorkGroupCount[0]", "vkCmdDispatch-groupCountX-00386", 65535, 65535, 65535, 65535),
    COUNT_Y("maxComputeWorkGroupCount[1]", "vkCmdDispatch-groupCountY-00387", 65535, 65535, 65535, 65535),
    COUNT_Z("maxComputeWorkGroupCount[2]", "vkCmdDispatch-groupCountZ-00388", 65535, 65535, 65535, 65535),
    PUSH_CONSTANTS("maxPushConstantsSize", "VkPushConstantRange-size-00298", 128, 128, 128, 128),
    UNIFORM_RANGE("maxUniformBufferRange", "VkWriteDescriptorSet-descriptorType-00332", 65536, 16384, 16384, 65536),
    STORAGE_RANGE(
            "maxStorageBufferRange", "VkWriteDescriptorSet-descriptorType-00333", 1 << 30, 1 << 27, 1 << 27, 1 << 27),
    TEXEL_BUFFER_ELEMENTS("maxTexelBufferElements", "VkBufferViewCreateInfo-range-00930", 1 << 26, 65536, 65536, 65536),
    DESCRIPTOR_SETS("maxBoundDescriptorSets", "VkPipelineLayoutCreateInfo-setLayoutCount-00286", 8, 4, 4, 4),
    SAMPLERS(
            "maxPerStageDescriptorSamplers", "VkPipelineLayoutCreateInfo-descriptorType-03016", Limit.NONE, 16, 16, 64),
    UNIFORM_BUFFERS(
            "maxPerStageDescriptorUniformBuffers",
            "VkPipelineLayoutCreateInfo-descriptorType-03017",
            Limit.NONE,
            12,
            12,
            15),
    STORAGE_BUFFERS(
            "maxPerStageDescriptorStorageBuffers",
            "VkPipelineLayoutCreateInfo-descriptorType-03018",
            Limit.NONE,
            4,
            4,
            30),
    SAMPLED_IMAGES(
            "maxPerStageDescriptorSampledImages",
            "VkPipelineLayoutCreateInfo-descriptorType-06939",
            Limit.NONE,
            16,
            16,
            200),
    STORAGE_IMAGES(
            "maxPerStageDescriptorStorageImages",
            "VkPipelineLayoutCreateInfo-descriptorType-03020",
            Limit.NONE,
            4,
            4,
            16),
    IMAGE_1D("maxImageDimension1D", "VkImageCreateInfo-extent-02252", 16384, 4096, 4096, 8192),
    IMAGE_2D("maxImageDimension2D", "VkImageCreateInfo-extent-02252", 16384, 4096, 4096, 8192),
    IMAGE_3D("maxImageDimension3D", "VkImageCreateInfo-extent-02252", 2048, 256, 512, 256),
    IMAGE_LAYERS("maxImageArrayLayers", "VkImageCreateInfo-arrayLayers-02256", 2048, 256, 256, 2048),
    COLOR_ATTACHMENTS("maxColorAttachments", "VkSubpassDescription-colorAttachmentCount-00845", 8, 4, 4, 7),
    TASK_INVOCATIONS("maxTaskWorkGroupInvocations", "RuntimeSpirv-TaskEXT-07294", 128, 128, 128, 128),
    MESH_INVOCATIONS("maxMeshWorkGroupInvocations", "RuntimeSpirv-MeshEXT-07298", 128, 128, 128, 128),
    MESH_VERTICES("maxMeshOutputVertices", "RuntimeSpirv-MeshEXT-07115", 256, 256, 256, 256),
    MESH_PRIMITIVES("maxMeshOutputPrimitives", "RuntimeSpirv-MeshEXT-07116", 256, 256, 256, 256);

    /** The value where devices offer too much to matter. */
    public static final int NONE = Integer.MAX_VALUE;

    private final String member;
    private final String rule;
    private final int desktop;
    private final int minimum;
    private final int android;
    private final int roadmap;

    Limit(String member, String rule, int desktop, int minimum, int android, int roadmap) {
        this.member = member;
        this.rule = rule;
        this.desktop = desktop;
        this.minimum = minimum;
        this.android = android;
        this.roadmap = roadmap;
    }

    /** Returns its name in Vulkan's structures, with a subscript for an element of an array. */
    public String member() {
        return member;
    }

    public int in(Profile profile) {
        return switch (profile) {
            case DESKTOP -> desktop;
            case MINIMUM -> minimum;
            case ANDROID -> android;
            case ROADMAP -> roadmap;
        };
    }

    String vuid() {
        return "VUID-" + rule;
    }
}
