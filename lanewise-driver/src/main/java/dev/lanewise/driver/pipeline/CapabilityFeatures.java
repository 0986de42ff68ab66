package dev.lanewise.driver.pipeline;

import static org.lwjgl.util.spvc.Spv.SpvCapabilityBFloat16TypeKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityCooperativeMatrixKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProduct;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloat16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloat64;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt64;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt8;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityPhysicalStorageBufferAddresses;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityRuntimeDescriptorArray;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBuffer16BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBuffer8BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityVulkanMemoryModel;

import dev.lanewise.driver.physical.Advertised;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The feature behind each SPIR-V capability that a program is likely to hide, from Vulkan's appendix on SPIR-V. */
final class CapabilityFeatures {
    private CapabilityFeatures() {}

    /** Returns a warning for each capability of a module whose feature is hidden. The shader runs all the same. */
    static List<Finding> hidden(SpirvModule module, Set<String> without) {
        List<Finding> findings = new ArrayList<>();
        List<String> offered = without.isEmpty() ? null : Advertised.features(without);
        for (int capability : module.capabilities()) {
            String feature = feature(capability);
            if (offered != null && feature != null && !offered.contains(feature)) {
                findings.add(Finding.of(
                                Kind.INVALID,
                                Severity.WARNING,
                                Location.of(module.file()),
                                "the shader declares the capability " + Names.CAPABILITY.of(capability)
                                        + ", but this device lacks " + feature)
                        .withRule("VUID-VkShaderModuleCreateInfo-pCode-08740"));
            }
        }
        return findings;
    }

    private static @Nullable String feature(int capability) {
        return switch (capability) {
            case SpvCapabilityFloat16 -> "shaderFloat16";
            case SpvCapabilityFloat64 -> "shaderFloat64";
            case SpvCapabilityInt8 -> "shaderInt8";
            case SpvCapabilityInt16 -> "shaderInt16";
            case SpvCapabilityInt64 -> "shaderInt64";
            case SpvCapabilityStorageBuffer8BitAccess -> "storageBuffer8BitAccess";
            case SpvCapabilityStorageBuffer16BitAccess -> "storageBuffer16BitAccess";
            case SpvCapabilityDotProduct -> "shaderIntegerDotProduct";
            case SpvCapabilityPhysicalStorageBufferAddresses -> "bufferDeviceAddress";
            case SpvCapabilityVulkanMemoryModel -> "vulkanMemoryModel";
            case SpvCapabilityRuntimeDescriptorArray -> "runtimeDescriptorArray";
            case SpvCapabilityCooperativeMatrixKHR -> "cooperativeMatrix";
            case SpvCapabilityBFloat16TypeKHR -> "shaderBFloat16Type";
            default -> null;
        };
    }
}
