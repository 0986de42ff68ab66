package dev.lanewise.driver.physical;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The extensions and features that the driver has. Features go by their names in Vulkan's structures. */
public final class Advertised {
    /** An extension, and the features that it brought, which are hidden with it. */
    public record Extension(String name, int version, List<String> features) {}

    public static final List<Extension> INSTANCE_EXTENSIONS = List.of(
            extension("VK_KHR_device_group_creation", 1, ""),
            extension("VK_KHR_external_fence_capabilities", 1, ""),
            extension("VK_KHR_external_memory_capabilities", 1, ""),
            extension("VK_KHR_external_semaphore_capabilities", 1, ""),
            extension("VK_KHR_get_physical_device_properties2", 2, ""),
            extension("VK_KHR_get_surface_capabilities2", 1, ""),
            extension("VK_KHR_surface", 25, ""),
            extension("VK_KHR_xcb_surface", 6, ""),
            extension("VK_KHR_xlib_surface", 6, ""),
            extension("VK_EXT_headless_surface", 1, ""));

    /** The features that no extension brought. */
    private static final List<String> CORE_FEATURES = words("""
            robustBufferAccess shaderFloat64 shaderInt64 shaderInt16
            shaderUniformBufferArrayDynamicIndexing shaderStorageBufferArrayDynamicIndexing subgroupBroadcastDynamicId
            imageCubeArray samplerAnisotropy textureCompressionBC textureCompressionETC2 textureCompressionASTC_LDR
            shaderImageGatherExtended shaderResourceMinLod shaderStorageImageExtendedFormats shaderStorageImageMultisample
            shaderStorageImageReadWithoutFormat shaderStorageImageWriteWithoutFormat
            shaderSampledImageArrayDynamicIndexing shaderStorageImageArrayDynamicIndexing
            fullDrawIndexUint32 independentBlend sampleRateShading dualSrcBlend logicOp multiDrawIndirect
            drawIndirectFirstInstance depthClamp depthBiasClamp fillModeNonSolid depthBounds wideLines largePoints
            alphaToOne multiViewport occlusionQueryPrecise vertexPipelineStoresAndAtomics fragmentStoresAndAtomics
            shaderClipDistance shaderCullDistance variableMultisampleRate inheritedQueries
            """);

    public static final List<Extension> DEVICE_EXTENSIONS = List.of(
            extension(
                    "VK_KHR_16bit_storage",
                    1,
                    "storageBuffer16BitAccess uniformAndStorageBuffer16BitAccess storagePushConstant16"),
            extension(
                    "VK_KHR_8bit_storage",
                    1,
                    "storageBuffer8BitAccess uniformAndStorageBuffer8BitAccess storagePushConstant8"),
            extension("VK_KHR_bind_memory2", 1, ""),
            extension("VK_KHR_buffer_device_address", 1, "bufferDeviceAddress"),
            extension(
                    "VK_KHR_compute_shader_derivatives", 1, "computeDerivativeGroupQuads computeDerivativeGroupLinear"),
            extension("VK_KHR_cooperative_matrix", 2, "cooperativeMatrix cooperativeMatrixRobustBufferAccess"),
            extension("VK_KHR_copy_commands2", 1, ""),
            extension("VK_KHR_dedicated_allocation", 3, ""),
            extension("VK_KHR_descriptor_update_template", 1, ""),
            extension("VK_KHR_device_group", 4, ""),
            extension("VK_KHR_driver_properties", 1, ""),
            extension("VK_KHR_external_fence", 1, ""),
            extension("VK_KHR_external_memory", 1, ""),
            extension("VK_KHR_external_semaphore", 1, ""),
            extension("VK_KHR_format_feature_flags2", 2, ""),
            extension("VK_KHR_get_memory_requirements2", 1, ""),
            extension("VK_KHR_image_format_list", 1, ""),
            extension("VK_KHR_incremental_present", 2, ""),
            extension("VK_KHR_maintenance1", 2, ""),
            extension("VK_KHR_maintenance2", 1, ""),
            extension("VK_KHR_maintenance3", 1, ""),
            extension("VK_KHR_maintenance4", 2, "maintenance4"),
            extension("VK_KHR_map_memory2", 1, ""),
            extension("VK_KHR_push_descriptor", 2, ""),
            extension("VK_KHR_relaxed_block_layout", 1, ""),
            extension("VK_KHR_sampler_mirror_clamp_to_edge", 3, "samplerMirrorClampToEdge"),
            extension("VK_KHR_separate_depth_stencil_layouts", 1, "separateDepthStencilLayouts"),
            extension("VK_KHR_shader_atomic_int64", 1, "shaderBufferInt64Atomics shaderSharedInt64Atomics"),
            extension(
                    "VK_KHR_shader_bfloat16",
                    1,
                    "shaderBFloat16Type shaderBFloat16DotProduct shaderBFloat16CooperativeMatrix"),
            extension("VK_KHR_shader_clock", 1, "shaderSubgroupClock shaderDeviceClock"),
            extension("VK_KHR_shader_expect_assume", 1, "shaderExpectAssume"),
            extension("VK_KHR_shader_float16_int8", 1, "shaderFloat16 shaderInt8"),
            extension("VK_KHR_shader_float_controls", 4, ""),
            extension("VK_KHR_shader_float_controls2", 1, "shaderFloatControls2"),
            extension("VK_KHR_shader_integer_dot_product", 1, "shaderIntegerDotProduct"),
            extension("VK_KHR_shader_maximal_reconvergence", 1, "shaderMaximalReconvergence"),
            extension("VK_KHR_shader_non_semantic_info", 1, ""),
            extension("VK_KHR_shader_quad_control", 1, "shaderQuadControl"),
            extension("VK_KHR_shader_relaxed_extended_instruction", 1, "shaderRelaxedExtendedInstruction"),
            extension("VK_KHR_shader_subgroup_extended_types", 1, "shaderSubgroupExtendedTypes"),
            extension("VK_KHR_shader_subgroup_rotate", 2, "shaderSubgroupRotate shaderSubgroupRotateClustered"),
            extension("VK_KHR_shader_subgroup_uniform_control_flow", 1, "shaderSubgroupUniformControlFlow"),
            extension("VK_KHR_shader_terminate_invocation", 1, "shaderTerminateInvocation"),
            extension("VK_KHR_spirv_1_4", 1, ""),
            extension("VK_KHR_storage_buffer_storage_class", 1, ""),
            extension("VK_KHR_swapchain", 70, ""),
            extension("VK_KHR_swapchain_mutable_format", 1, ""),
            extension("VK_KHR_synchronization2", 1, "synchronization2"),
            extension("VK_KHR_timeline_semaphore", 2, "timelineSemaphore"),
            extension("VK_KHR_uniform_buffer_standard_layout", 1, "uniformBufferStandardLayout"),
            extension("VK_KHR_variable_pointers", 1, "variablePointers variablePointersStorageBuffer"),
            extension(
                    "VK_KHR_vulkan_memory_model",
                    3,
                    "vulkanMemoryModel vulkanMemoryModelDeviceScope vulkanMemoryModelAvailabilityVisibilityChains"),
            extension("VK_KHR_workgroup_memory_explicit_layout", 1, """
                    workgroupMemoryExplicitLayout workgroupMemoryExplicitLayoutScalarBlockLayout
                    workgroupMemoryExplicitLayout8BitAccess workgroupMemoryExplicitLayout16BitAccess
                    """),
            extension("VK_KHR_zero_initialize_workgroup_memory", 1, "shaderZeroInitializeWorkgroupMemory"),
            extension("VK_EXT_4444_formats", 1, "formatA4R4G4B4 formatA4B4G4R4"),
            extension("VK_EXT_border_color_swizzle", 1, "borderColorSwizzle borderColorSwizzleFromImage"),
            extension("VK_EXT_custom_border_color", 12, "customBorderColors customBorderColorWithoutFormat"),
            extension("VK_EXT_descriptor_indexing", 2, """
                    runtimeDescriptorArray descriptorBindingPartiallyBound descriptorBindingVariableDescriptorCount
                    descriptorBindingUpdateUnusedWhilePending descriptorBindingUniformBufferUpdateAfterBind
                    descriptorBindingStorageBufferUpdateAfterBind shaderUniformBufferArrayNonUniformIndexing
                    shaderStorageBufferArrayNonUniformIndexing descriptorIndexing
                    descriptorBindingSampledImageUpdateAfterBind descriptorBindingStorageImageUpdateAfterBind
                    descriptorBindingUniformTexelBufferUpdateAfterBind descriptorBindingStorageTexelBufferUpdateAfterBind
                    shaderUniformTexelBufferArrayDynamicIndexing shaderStorageTexelBufferArrayDynamicIndexing
                    shaderUniformTexelBufferArrayNonUniformIndexing shaderStorageTexelBufferArrayNonUniformIndexing
                    shaderSampledImageArrayNonUniformIndexing shaderStorageImageArrayNonUniformIndexing
                    shaderInputAttachmentArrayDynamicIndexing shaderInputAttachmentArrayNonUniformIndexing
                    """),
            extension("VK_EXT_host_query_reset", 1, "hostQueryReset"),
            extension("VK_EXT_image_2d_view_of_3d", 1, "image2DViewOf3D sampler2DViewOf3D"),
            extension("VK_EXT_image_robustness", 1, "robustImageAccess"),
            extension(
                    "VK_EXT_inline_uniform_block",
                    1,
                    "inlineUniformBlock descriptorBindingInlineUniformBlockUpdateAfterBind"),
            extension("VK_EXT_memory_budget", 1, ""),
            extension("VK_EXT_pipeline_creation_cache_control", 3, "pipelineCreationCacheControl"),
            extension("VK_EXT_pipeline_creation_feedback", 1, ""),
            extension("VK_EXT_pipeline_robustness", 1, "pipelineRobustness"),
            extension("VK_EXT_private_data", 1, "privateData"),
            extension("VK_EXT_robustness2", 1, "robustBufferAccess2 robustImageAccess2 nullDescriptor"),
            extension("VK_EXT_sampler_filter_minmax", 2, "samplerFilterMinmax"),
            extension("VK_EXT_scalar_block_layout", 1, "scalarBlockLayout"),
            extension("VK_EXT_separate_stencil_usage", 1, ""),
            extension("VK_EXT_shader_atomic_float", 1, """
                    shaderBufferFloat32Atomics shaderBufferFloat32AtomicAdd shaderBufferFloat64Atomics
                    shaderBufferFloat64AtomicAdd shaderSharedFloat32Atomics shaderSharedFloat32AtomicAdd
                    shaderSharedFloat64Atomics shaderSharedFloat64AtomicAdd shaderImageFloat32Atomics
                    shaderImageFloat32AtomicAdd
                    """),
            extension("VK_EXT_shader_atomic_float2", 1, """
                    shaderBufferFloat16Atomics shaderBufferFloat16AtomicAdd shaderBufferFloat16AtomicMinMax
                    shaderBufferFloat32AtomicMinMax shaderBufferFloat64AtomicMinMax shaderSharedFloat16Atomics
                    shaderSharedFloat16AtomicAdd shaderSharedFloat16AtomicMinMax shaderSharedFloat32AtomicMinMax
                    shaderSharedFloat64AtomicMinMax shaderImageFloat32AtomicMinMax
                    """),
            extension("VK_EXT_shader_demote_to_helper_invocation", 1, "shaderDemoteToHelperInvocation"),
            extension("VK_EXT_shader_float8", 1, "shaderFloat8 shaderFloat8CooperativeMatrix"),
            extension("VK_EXT_shader_image_atomic_int64", 1, "shaderImageInt64Atomics"),
            extension("VK_EXT_shader_replicated_composites", 1, "shaderReplicatedComposites"),
            extension("VK_EXT_shader_subgroup_ballot", 1, ""),
            extension("VK_EXT_shader_subgroup_partitioned", 1, "shaderSubgroupPartitioned"),
            extension("VK_EXT_shader_subgroup_vote", 1, ""),
            extension("VK_EXT_subgroup_size_control", 2, "subgroupSizeControl computeFullSubgroups"),
            extension("VK_EXT_texel_buffer_alignment", 1, "texelBufferAlignment"),
            extension("VK_EXT_tooling_info", 1, ""),
            extension("VK_KHR_create_renderpass2", 1, ""),
            extension("VK_KHR_depth_stencil_resolve", 1, ""),
            extension("VK_KHR_draw_indirect_count", 1, "drawIndirectCount"),
            extension("VK_KHR_dynamic_rendering", 1, "dynamicRendering"),
            extension("VK_KHR_fragment_shader_barycentric", 1, "fragmentShaderBarycentric"),
            extension("VK_KHR_imageless_framebuffer", 1, "imagelessFramebuffer"),
            extension("VK_KHR_load_store_op_none", 1, ""),
            extension("VK_KHR_multiview", 1, "multiview"),
            extension("VK_KHR_shader_draw_parameters", 1, "shaderDrawParameters"),
            extension("VK_EXT_color_write_enable", 1, "colorWriteEnable"),
            extension("VK_EXT_depth_clip_control", 1, "depthClipControl"),
            extension("VK_EXT_depth_clip_enable", 1, "depthClipEnable"),
            extension("VK_EXT_depth_range_unrestricted", 1, ""),
            extension("VK_EXT_extended_dynamic_state", 1, "extendedDynamicState"),
            extension("VK_EXT_extended_dynamic_state2", 1, "extendedDynamicState2 extendedDynamicState2LogicOp"),
            extension("VK_EXT_index_type_uint8", 1, "indexTypeUint8"),
            extension("VK_EXT_line_rasterization", 1, "rectangularLines bresenhamLines"),
            extension("VK_EXT_load_store_op_none", 1, ""),
            extension("VK_EXT_mesh_shader", 1, "taskShader meshShader multiviewMeshShader"),
            extension("VK_EXT_post_depth_coverage", 1, ""),
            extension("VK_EXT_primitive_topology_list_restart", 1, "primitiveTopologyListRestart"),
            extension("VK_EXT_provoking_vertex", 1, "provokingVertexLast"),
            extension("VK_EXT_shader_stencil_export", 1, ""),
            extension("VK_EXT_shader_viewport_index_layer", 1, "shaderOutputViewportIndex shaderOutputLayer"),
            extension(
                    "VK_EXT_vertex_attribute_divisor",
                    3,
                    "vertexAttributeInstanceRateDivisor vertexAttributeInstanceRateZeroDivisor"),
            extension("VK_EXT_vertex_input_dynamic_state", 2, "vertexInputDynamicState"),
            extension("VK_NV_shader_subgroup_partitioned", 1, ""),
            extension("VK_VALVE_shader_mixed_float_dot_product", 1, """
                    shaderMixedFloatDotProductFloat16AccFloat32 shaderMixedFloatDotProductFloat16AccFloat16
                    shaderMixedFloatDotProductBFloat16Acc shaderMixedFloatDotProductFloat8AccFloat32
                    """));

    private Advertised() {}

    private static Extension extension(String name, int version, String features) {
        return new Extension(name, version, words(features));
    }

    private static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split("\\s+", -1));
    }

    /** Returns the extensions that are not hidden. */
    public static List<Extension> extensions(List<Extension> all, Set<String> without) {
        return all.stream()
                .filter(extension -> !without.contains(extension.name()))
                .toList();
    }

    /** Returns the features that are not hidden. */
    public static List<String> features(Set<String> without) {
        List<String> features = new ArrayList<>(CORE_FEATURES);
        extensions(DEVICE_EXTENSIONS, without).forEach(extension -> features.addAll(extension.features()));
        features.removeAll(without);
        if (!features.contains("cooperativeMatrix")) {
            features.removeIf(
                    feature -> feature.startsWith("cooperativeMatrix") || feature.endsWith("CooperativeMatrix"));
        }
        return features;
    }

    /** Returns all that can be hidden. */
    public static List<String> names() {
        List<String> names = features(Set.of());
        INSTANCE_EXTENSIONS.forEach(extension -> names.add(extension.name()));
        DEVICE_EXTENSIONS.forEach(extension -> names.add(extension.name()));
        return names;
    }
}
