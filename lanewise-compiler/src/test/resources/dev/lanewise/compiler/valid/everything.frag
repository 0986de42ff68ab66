#version 460
#extension GL_AMD_shader_explicit_vertex_parameter : require
#extension GL_ARB_shader_stencil_export : require
#extension GL_ARM_shader_core_builtins : require
#extension GL_EXT_device_group : require
#extension GL_EXT_fragment_invocation_density : require
#extension GL_EXT_fragment_shader_barycentric : require
#extension GL_EXT_fragment_shading_rate : require
#extension GL_EXT_multiview : require
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_NV_conservative_raster_underestimation : require
#extension GL_NV_shader_sm_builtins : require
in float gl_ClipDistance[2];
layout(location = 0) out vec4 colour;
void main() {
    colour = gl_FragCoord + gl_SubgroupEqMask + gl_SubgroupGeMask + gl_SubgroupGtMask + gl_SubgroupLeMask + gl_SubgroupLtMask;
    colour.xyz += gl_BaryCoordEXT + gl_BaryCoordNoPerspEXT + gl_BaryCoordPullModelAMD + gl_ClipDistance[1];
    colour.xy += gl_BaryCoordNoPerspAMD + gl_BaryCoordNoPerspCentroidAMD + gl_BaryCoordNoPerspSampleAMD;
    colour.xy += gl_BaryCoordSmoothAMD + gl_BaryCoordSmoothCentroidAMD + gl_BaryCoordSmoothSampleAMD;
    colour.xy += gl_PointCoord + gl_SamplePosition + gl_FragSizeEXT;
    colour.x += gl_CoreIDARM + gl_CoreCountARM + gl_WarpIDARM + gl_SMIDNV + gl_WarpsPerSMNV + gl_SubgroupSize;
    gl_FragDepth = float(gl_FrontFacing || gl_HelperInvocation || gl_FragFullyCoveredNV);
    gl_SampleMask[0] = gl_SampleMaskIn[0] + gl_SampleID + gl_Layer + gl_ViewportIndex + gl_PrimitiveID;
    gl_FragStencilRefARB = gl_ViewIndex + gl_DeviceIndex + gl_ShadingRateEXT + gl_FragInvocationCountEXT;
}
