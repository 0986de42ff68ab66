package dev.lanewise.compiler;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/**
 * The device that a module is validated for. Start from {@link #DEFAULT}.
 *
 * @param target whose rules apply; a SPIR-V version stands for the newest Vulkan
 * @param features the features that the application enables
 */
public record ValidationOptions(TargetEnv target, Set<Feature> features) {
    /** The newest Vulkan, with no optional feature. */
    public static final ValidationOptions DEFAULT = new ValidationOptions(TargetEnv.VULKAN_1_4, Set.of());

    /** A device feature that loosens a static rule. */
    public enum Feature {
        /** VK_KHR_relaxed_block_layout, which is always on from Vulkan 1.1. */
        RELAXED_BLOCK_LAYOUT("spvValidatorOptionsSetRelaxBlockLayout"),
        UNIFORM_BUFFER_STANDARD_LAYOUT("spvValidatorOptionsSetUniformBufferStandardLayout"),
        SCALAR_BLOCK_LAYOUT("spvValidatorOptionsSetScalarBlockLayout"),
        WORKGROUP_SCALAR_BLOCK_LAYOUT("spvValidatorOptionsSetWorkgroupScalarBlockLayout"),
        /** Allows LocalSizeId, which is always allowed from Vulkan 1.3. */
        MAINTENANCE4("spvValidatorOptionsSetAllowLocalSizeId"),
        /** Allows the Offset operand on every sampling and fetching instruction. */
        MAINTENANCE8("spvValidatorOptionsSetAllowOffsetTextureOperand"),
        /** Allows bit-field instructions on integers of any width. */
        MAINTENANCE9("spvValidatorOptionsSetAllowVulkan32BitBitwise");

        private final String setter;

        Feature(String setter) {
            this.setter = setter;
        }

        /** Returns the name on the command line, such as {@code scalar-block-layout}. */
        public String id() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }

        String setter() {
            return setter;
        }
    }

    /** Copies the set. */
    public ValidationOptions {
        features = Set.copyOf(features);
    }

    /** Returns the options of a device that has every feature. */
    public static ValidationOptions allFeatures() {
        return new ValidationOptions(DEFAULT.target, Set.of(Feature.values()));
    }

    /** Returns a copy with one more feature. */
    public ValidationOptions with(Feature feature) {
        Set<Feature> more = new HashSet<>(features);
        more.add(feature);
        return new ValidationOptions(target, more);
    }

    /** Returns a copy for another version. */
    public ValidationOptions withTarget(TargetEnv target) {
        return new ValidationOptions(target, features);
    }
}
