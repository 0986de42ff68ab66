package dev.lanewise.script.run;

import dev.lanewise.report.LanewiseException;
import java.util.Locale;
import java.util.Map;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Script;
import java.util.Set;
import dev.lanewise.compiler.ValidationOptions;

/**
 * Which features and extensions a script may require. Those that only let shaders use more are granted here, as
 * lowering names any instruction that is not implemented.
 */
final class DeviceSupport {
    /** Members of Vulkan's feature structures. */
    private static final Set<String> FEATURES = words("""
            robustBufferAccess robustBufferAccess2 robustImageAccess robustImageAccess2 fullDrawIndexUint32
            imageCubeArray independentBlend sampleRateShading dualSrcBlend logicOp multiDrawIndirect
            drawIndirectFirstInstance depthClamp depthBiasClamp fillModeNonSolid depthBounds wideLines largePoints
            alphaToOne samplerAnisotropy vertexPipelineStoresAndAtomics fragmentStoresAndAtomics
            variablePointers variablePointersStorageBuffer storageBuffer8BitAccess uniformAndStorageBuffer8BitAccess
            storagePushConstant8 storageBuffer16BitAccess uniformAndStorageBuffer16BitAccess storagePushConstant16
            storageInputOutput16 subgroupSizeControl computeFullSubgroups vulkanMemoryModel vulkanMemoryModelDeviceScope
            vulkanMemoryModelAvailabilityVisibilityChains depthClampZeroOne indexTypeUint8 longVector
            bufferDeviceAddress descriptorIndexing runtimeDescriptorArray scalarBlockLayout uniformBufferStandardLayout
            workgroupMemoryExplicitLayout workgroupMemoryExplicitLayoutScalarBlockLayout
            workgroupMemoryExplicitLayout8BitAccess workgroupMemoryExplicitLayout16BitAccess maintenance4 maintenance5
            maintenance8 maintenance9 meshShader taskShader computeDerivativeGroupQuads computeDerivativeGroupLinear
            primitiveTopologyListRestart samplerMirrorClampToEdge subgroupBroadcastDynamicId
            basic vote arithmetic ballot shuffle shuffleRelative clustered quad rotate vertex fragment compute
            """);

    /** Without VK_ and the vendor, so that an extension counts under the name it was promoted to as well. */
    private static final Set<String> EXTENSIONS = words("""
            8bit_storage 16bit_storage buffer_device_address compute_shader_derivatives depth_clamp_zero_one
            depth_range_unrestricted descriptor_indexing format_feature_flags2 get_physical_device_properties2
            gpu_shader_half_float gpu_shader_int16 image_robustness index_type_uint8 maintenance1 maintenance2
            maintenance3 maintenance4 maintenance5 maintenance8 maintenance9 mesh_shader primitive_topology_list_restart
            relaxed_block_layout robustness2 sampler_mirror_clamp_to_edge scalar_block_layout
            separate_depth_stencil_layouts spirv_1_4 storage_buffer_storage_class subgroup_size_control
            uniform_buffer_standard_layout variable_pointers vulkan_memory_model workgroup_memory_explicit_layout
            zero_initialize_workgroup_memory decorate_string hlsl_functionality1 user_type
            """);

    private static final Map<String, ValidationOptions.Feature> LOOSER_RULES = Map.ofEntries(
            Map.entry("relaxed_block_layout", ValidationOptions.Feature.RELAXED_BLOCK_LAYOUT),
            Map.entry("uniform_buffer_standard_layout", ValidationOptions.Feature.UNIFORM_BUFFER_STANDARD_LAYOUT),
            Map.entry("uniformBufferStandardLayout", ValidationOptions.Feature.UNIFORM_BUFFER_STANDARD_LAYOUT),
            Map.entry("scalar_block_layout", ValidationOptions.Feature.SCALAR_BLOCK_LAYOUT),
            Map.entry("scalarBlockLayout", ValidationOptions.Feature.SCALAR_BLOCK_LAYOUT),
            Map.entry("workgroup_memory_explicit_layout", ValidationOptions.Feature.WORKGROUP_SCALAR_BLOCK_LAYOUT),
            Map.entry(
                    "workgroupMemoryExplicitLayoutScalarBlockLayout",
                    ValidationOptions.Feature.WORKGROUP_SCALAR_BLOCK_LAYOUT),
            Map.entry("maintenance4", ValidationOptions.Feature.MAINTENANCE4),
            Map.entry("maintenance8", ValidationOptions.Feature.MAINTENANCE8),
            Map.entry("maintenance9", ValidationOptions.Feature.MAINTENANCE9));

    private DeviceSupport() {}

    /** Returns the rules of a device that has what the script requires, or reports what is unsupported. */
    static ValidationOptions require(Script script) {
        ValidationOptions options = ValidationOptions.DEFAULT;
        for (Requirement requirement : script.requirements()) {
            String name = shortName(requirement);
            if (!isSupported(requirement.category(), name)) {
                String category = requirement.category().name().toLowerCase(Locale.ROOT).replace('_', ' ');
                throw LanewiseException.unsupported(
                        script.at(requirement.line()), "the " + category + " " + requirement.name());
            }
            ValidationOptions.Feature feature = LOOSER_RULES.get(name);
            options = feature == null ? options : options.with(feature);
        }
        return options;
    }

    private static boolean isSupported(Requirement.Category category, String name) {
        return switch (category) {
            case FEATURE -> FEATURES.contains(name) || (name.startsWith("shader") && !name.contains("Resid"));
            case PROPERTY -> name.startsWith("shader");
            case EXTENSION, INSTANCE_EXTENSION -> EXTENSIONS.contains(name) || name.startsWith("shader_");
        };
    }

    private static String shortName(Requirement requirement) {
        String name = requirement.name();
        return name.substring(name.startsWith("VK_") ? name.indexOf('_', 3) + 1 : name.indexOf('.') + 1);
    }

    private static Set<String> words(String text) {
        return Set.of(text.strip().replace('\n', ' ').split(" ", -1));
    }
}
