package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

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
                    SpvCapabilityQuadControlKHR,
                    SpvCapabilityGroupNonUniformPartitionedEXT,
                    SpvCapabilityCooperativeMatrixKHR,
                    SpvCapabilityBFloat16CooperativeMatrixKHR,
                    SpvCapabilityFloat8CooperativeMatrixEXT -> true;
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
                    SpvCapabilityShaderClockKHR,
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
