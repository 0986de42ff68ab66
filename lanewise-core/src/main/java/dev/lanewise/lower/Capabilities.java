package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat16AddEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat16MinMaxEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat32AddEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat32MinMaxEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat64AddEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityAtomicFloat64MinMaxEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityBFloat16DotProductKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityBFloat16TypeKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityBitInstructions;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityClipDistance;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityComputeDerivativeGroupLinearKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityComputeDerivativeGroupQuadsKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityCullDistance;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDemoteToHelperInvocation;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDenormFlushToZero;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDenormPreserve;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDerivativeControl;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDeviceGroup;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProduct;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductBFloat16AccVALVE;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductFloat16AccFloat16VALVE;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductFloat16AccFloat32VALVE;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductFloat8AccFloat32VALVE;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductInput4x8Bit;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductInput4x8BitPacked;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDotProductInputAll;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityDrawParameters;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityExpectAssumeKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFMAKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloat16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloat64;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloat8EXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFloatControls2;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFragmentBarycentricKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityFragmentShadingRateKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGeometry;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniform;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformArithmetic;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformBallot;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformClustered;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformQuad;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformRotateKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformShuffle;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformShuffleRelative;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityGroupNonUniformVote;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImage1D;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImageBuffer;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImageCubeArray;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImageGatherExtended;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImageMSArray;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityImageQuery;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInputAttachment;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInputAttachmentArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInputAttachmentArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt64;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt64Atomics;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt64ImageEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInt8;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityInterpolationFunction;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityLongVectorEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMatrix;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMeshShadingEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMeshShadingNV;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMinLod;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMultiView;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityMultiViewport;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityPhysicalStorageBufferAddresses;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityQuadControlKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityReplicatedCompositesEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityRoundingModeRTE;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityRoundingModeRTZ;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityRuntimeDescriptorArray;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampleMaskPostDepthCoverage;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampleRateShading;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampled1D;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampledBuffer;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampledCubeArray;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampledImageArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySampledImageArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShader;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShader64BitIndexingEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShaderLayer;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShaderNonUniform;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShaderViewportIndex;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityShaderViewportIndexLayerEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySignedZeroInfNanPreserve;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStencilExportEXT;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBuffer16BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBuffer8BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBufferArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageBufferArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageExtendedFormats;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageMultisample;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageReadWithoutFormat;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageImageWriteWithoutFormat;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageInputOutput16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStoragePushConstant16;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStoragePushConstant8;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageTexelBufferArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityStorageTexelBufferArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySubgroupBallotKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilitySubgroupVoteKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityTessellation;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformAndStorageBuffer16BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformAndStorageBuffer8BitAccess;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformBufferArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformBufferArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformTexelBufferArrayDynamicIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUniformTexelBufferArrayNonUniformIndexing;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityUntypedPointersKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityVariablePointers;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityVariablePointersStorageBuffer;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityVulkanMemoryModel;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityVulkanMemoryModelDeviceScope;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityWorkgroupMemoryExplicitLayout16BitAccessKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityWorkgroupMemoryExplicitLayout8BitAccessKHR;
import static org.lwjgl.util.spvc.Spv.SpvCapabilityWorkgroupMemoryExplicitLayoutKHR;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.spirv.Huawei;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvModule;

/** The SPIR-V capabilities that Lanewise accepts. Extensions are not gated themselves: they act through these. */
public final class Capabilities {
    private Capabilities() {}

    public static boolean supported(int capability) {
        return arithmetic(capability)
                || memory(capability)
                || subgroup(capability)
                || image(capability)
                || stage(capability);
    }

    static void require(SpirvModule module) {
        for (int capability : module.capabilities()) {
            if (!supported(capability)) {
                throw LanewiseException.unsupported(
                        Location.of(module.file()), "capability " + Names.CAPABILITY.of(capability));
            }
        }
    }

    private static boolean arithmetic(int capability) {
        return switch (capability) {
            case SpvCapabilityMatrix,
                    SpvCapabilityShader,
                    SpvCapabilityFloat16,
                    SpvCapabilityFloat64,
                    SpvCapabilityInt8,
                    SpvCapabilityInt16,
                    SpvCapabilityInt64,
                    SpvCapabilityDenormPreserve,
                    SpvCapabilityDenormFlushToZero,
                    SpvCapabilitySignedZeroInfNanPreserve,
                    SpvCapabilityRoundingModeRTE,
                    SpvCapabilityRoundingModeRTZ,
                    SpvCapabilityFloatControls2,
                    SpvCapabilityFMAKHR,
                    SpvCapabilityBFloat16TypeKHR,
                    SpvCapabilityBFloat16DotProductKHR,
                    SpvCapabilityFloat8EXT,
                    SpvCapabilityDotProductFloat16AccFloat32VALVE,
                    SpvCapabilityDotProductFloat16AccFloat16VALVE,
                    SpvCapabilityDotProductBFloat16AccVALVE,
                    SpvCapabilityDotProductFloat8AccFloat32VALVE,
                    SpvCapabilityDotProduct,
                    SpvCapabilityDotProductInputAll,
                    SpvCapabilityDotProductInput4x8Bit,
                    SpvCapabilityDotProductInput4x8BitPacked,
                    SpvCapabilityExpectAssumeKHR,
                    SpvCapabilityLongVectorEXT,
                    SpvCapabilityBitInstructions,
                    SpvCapabilityReplicatedCompositesEXT -> true;
            default -> false;
        };
    }

    private static boolean memory(int capability) {
        return switch (capability) {
            case SpvCapabilityStorageBuffer16BitAccess,
                    SpvCapabilityUniformAndStorageBuffer16BitAccess,
                    SpvCapabilityStoragePushConstant16,
                    SpvCapabilityStorageInputOutput16,
                    SpvCapabilityStorageBuffer8BitAccess,
                    SpvCapabilityUniformAndStorageBuffer8BitAccess,
                    SpvCapabilityStoragePushConstant8,
                    SpvCapabilityVariablePointers,
                    SpvCapabilityVariablePointersStorageBuffer,
                    SpvCapabilityPhysicalStorageBufferAddresses,
                    SpvCapabilityUntypedPointersKHR,
                    SpvCapabilityShader64BitIndexingEXT,
                    SpvCapabilityWorkgroupMemoryExplicitLayoutKHR,
                    SpvCapabilityWorkgroupMemoryExplicitLayout8BitAccessKHR,
                    SpvCapabilityWorkgroupMemoryExplicitLayout16BitAccessKHR,
                    SpvCapabilityVulkanMemoryModel,
                    SpvCapabilityVulkanMemoryModelDeviceScope,
                    SpvCapabilityInt64Atomics,
                    SpvCapabilityAtomicFloat16AddEXT,
                    SpvCapabilityAtomicFloat32AddEXT,
                    SpvCapabilityAtomicFloat64AddEXT,
                    SpvCapabilityAtomicFloat16MinMaxEXT,
                    SpvCapabilityAtomicFloat32MinMaxEXT,
                    SpvCapabilityAtomicFloat64MinMaxEXT,
                    SpvCapabilityShaderNonUniform,
                    SpvCapabilityRuntimeDescriptorArray,
                    SpvCapabilityUniformBufferArrayDynamicIndexing,
                    SpvCapabilityStorageBufferArrayDynamicIndexing,
                    SpvCapabilityUniformBufferArrayNonUniformIndexing,
                    SpvCapabilityStorageBufferArrayNonUniformIndexing -> true;
            default -> false;
        };
    }

    private static boolean subgroup(int capability) {
        return switch (capability) {
            case SpvCapabilityGroupNonUniform,
                    SpvCapabilityGroupNonUniformVote,
                    SpvCapabilityGroupNonUniformArithmetic,
                    SpvCapabilityGroupNonUniformBallot,
                    SpvCapabilityGroupNonUniformShuffle,
                    SpvCapabilityGroupNonUniformShuffleRelative,
                    SpvCapabilityGroupNonUniformClustered,
                    SpvCapabilityGroupNonUniformQuad,
                    SpvCapabilityGroupNonUniformRotateKHR,
                    SpvCapabilitySubgroupBallotKHR,
                    SpvCapabilitySubgroupVoteKHR,
                    SpvCapabilityQuadControlKHR -> true;
            default -> false;
        };
    }

    private static boolean image(int capability) {
        return switch (capability) {
            case SpvCapabilitySampled1D,
                    SpvCapabilityImage1D,
                    SpvCapabilitySampledBuffer,
                    SpvCapabilityImageBuffer,
                    SpvCapabilitySampledCubeArray,
                    SpvCapabilityImageCubeArray,
                    SpvCapabilityImageMSArray,
                    SpvCapabilityStorageImageMultisample,
                    SpvCapabilityStorageImageExtendedFormats,
                    SpvCapabilityStorageImageReadWithoutFormat,
                    SpvCapabilityStorageImageWriteWithoutFormat,
                    SpvCapabilityImageQuery,
                    SpvCapabilityImageGatherExtended,
                    SpvCapabilityMinLod,
                    SpvCapabilityInt64ImageEXT,
                    SpvCapabilitySampledImageArrayDynamicIndexing,
                    SpvCapabilityStorageImageArrayDynamicIndexing,
                    SpvCapabilityUniformTexelBufferArrayDynamicIndexing,
                    SpvCapabilityStorageTexelBufferArrayDynamicIndexing,
                    SpvCapabilitySampledImageArrayNonUniformIndexing,
                    SpvCapabilityStorageImageArrayNonUniformIndexing,
                    SpvCapabilityUniformTexelBufferArrayNonUniformIndexing,
                    SpvCapabilityStorageTexelBufferArrayNonUniformIndexing -> true;
            default -> false;
        };
    }

    /** Geometry and Tessellation are here because fragment shaders declare them to read PrimitiveId. */
    private static boolean stage(int capability) {
        return switch (capability) {
            case SpvCapabilityDeviceGroup,
                    SpvCapabilityDerivativeControl,
                    SpvCapabilityInterpolationFunction,
                    SpvCapabilityFragmentBarycentricKHR,
                    SpvCapabilityInputAttachment,
                    SpvCapabilityInputAttachmentArrayDynamicIndexing,
                    SpvCapabilityInputAttachmentArrayNonUniformIndexing,
                    SpvCapabilitySampleRateShading,
                    SpvCapabilityClipDistance,
                    SpvCapabilityCullDistance,
                    SpvCapabilityDrawParameters,
                    SpvCapabilityDemoteToHelperInvocation,
                    SpvCapabilityStencilExportEXT,
                    SpvCapabilitySampleMaskPostDepthCoverage,
                    SpvCapabilityGeometry,
                    SpvCapabilityTessellation,
                    SpvCapabilityMeshShadingEXT,
                    SpvCapabilityMeshShadingNV,
                    SpvCapabilityFragmentShadingRateKHR,
                    SpvCapabilityMultiView,
                    SpvCapabilityMultiViewport,
                    SpvCapabilityShaderLayer,
                    SpvCapabilityShaderViewportIndex,
                    SpvCapabilityShaderViewportIndexLayerEXT,
                    Huawei.CAPABILITY_CLUSTER_CULLING,
                    SpvCapabilityComputeDerivativeGroupQuadsKHR,
                    SpvCapabilityComputeDerivativeGroupLinearKHR -> true;
            default -> false;
        };
    }
}
