package dev.lanewise.script.run;

import static dev.lanewise.compiler.ValidationOptions.Feature.MAINTENANCE4;
import static dev.lanewise.compiler.ValidationOptions.Feature.MAINTENANCE8;
import static dev.lanewise.compiler.ValidationOptions.Feature.MAINTENANCE9;
import static dev.lanewise.compiler.ValidationOptions.Feature.RELAXED_BLOCK_LAYOUT;
import static dev.lanewise.compiler.ValidationOptions.Feature.SCALAR_BLOCK_LAYOUT;
import static dev.lanewise.compiler.ValidationOptions.Feature.UNIFORM_BUFFER_STANDARD_LAYOUT;
import static dev.lanewise.compiler.ValidationOptions.Feature.WORKGROUP_SCALAR_BLOCK_LAYOUT;

import dev.lanewise.compiler.ValidationOptions;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Script;
import java.util.List;
import java.util.Locale;
import java.util.Set;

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
            bufferDeviceAddress nullDescriptor descriptorIndexing runtimeDescriptorArray scalarBlockLayout uniformBufferStandardLayout
            workgroupMemoryExplicitLayout workgroupMemoryExplicitLayoutScalarBlockLayout
            workgroupMemoryExplicitLayout8BitAccess workgroupMemoryExplicitLayout16BitAccess maintenance4 maintenance5
            maintenance8 maintenance9 meshShader taskShader computeDerivativeGroupQuads computeDerivativeGroupLinear
            fragmentShaderBarycentric multiViewport multiview
            primitiveTopologyListRestart samplerMirrorClampToEdge subgroupBroadcastDynamicId
            cooperativeMatrix cooperativeMatrixRobustBufferAccess partitioned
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
            zero_initialize_workgroup_memory decorate_string hlsl_functionality1 user_type maintenance6 maintenance7
            4444_formats bind_memory2 create_renderpass2 depth_stencil_resolve draw_indirect_count get_memory_requirements2
            pipeline_robustness synchronization2 cooperative_matrix fragment_shader_barycentric fragment_shader_interlock
            post_depth_coverage multiview
            """);

    /** A rule that an extension loosens, and the name of that extension's feature. */
    private record Loosening(ValidationOptions.Feature rule, String extension, String feature) {}

    private static final List<Loosening> LOOSENINGS = List.of(
            new Loosening(RELAXED_BLOCK_LAYOUT, "VK_KHR_relaxed_block_layout", ""),
            new Loosening(
                    UNIFORM_BUFFER_STANDARD_LAYOUT,
                    "VK_KHR_uniform_buffer_standard_layout",
                    "uniformBufferStandardLayout"),
            new Loosening(SCALAR_BLOCK_LAYOUT, "VK_EXT_scalar_block_layout", "scalarBlockLayout"),
            new Loosening(
                    WORKGROUP_SCALAR_BLOCK_LAYOUT,
                    "VK_KHR_workgroup_memory_explicit_layout",
                    "workgroupMemoryExplicitLayoutScalarBlockLayout"),
            new Loosening(MAINTENANCE4, "VK_KHR_maintenance4", "maintenance4"),
            new Loosening(MAINTENANCE8, "VK_KHR_maintenance8", "maintenance8"),
            new Loosening(MAINTENANCE9, "VK_KHR_maintenance9", "maintenance9"));

    private DeviceSupport() {}

    /** Returns the rules of a device that has what the script requires, or reports what is unsupported. */
    static ValidationOptions require(Script script) {
        ValidationOptions options = ValidationOptions.DEFAULT;
        for (Requirement requirement : script.requirements()) {
            String name = shortName(requirement);
            if (!isSupported(requirement.category(), name)) {
                String category =
                        requirement.category().name().toLowerCase(Locale.ROOT).replace('_', ' ');
                throw LanewiseException.unsupported(
                        script.at(requirement.line()), "the " + category + " " + requirement.name());
            }
            for (Loosening loosening : LOOSENINGS) {
                if (loosening.extension.equals(requirement.name()) || loosening.feature.equals(name)) {
                    options = options.with(loosening.rule);
                }
            }
        }
        return options;
    }

    /** The validator's help names an option of the command line, where a script has to name an extension. */
    static Finding inScriptTerms(Finding finding) {
        String help = finding.help();
        for (Loosening loosening : LOOSENINGS) {
            String option = "give --" + loosening.rule.id();
            if (help != null && help.contains(option)) {
                return finding.withHelp(help.replace(option, "add DEVICE_EXTENSION " + loosening.extension));
            }
        }
        return finding;
    }

    private static boolean isSupported(Requirement.Category category, String name) {
        return switch (category) {
            case FEATURE ->
                FEATURES.contains(name)
                        || name.startsWith("descriptorBinding")
                        || (name.startsWith("shader") && !name.contains("Resid"));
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
