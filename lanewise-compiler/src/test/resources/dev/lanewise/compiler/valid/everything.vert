#version 460
#extension GL_ARB_shader_viewport_layer_array : require
#extension GL_EXT_fragment_shading_rate : require
#extension GL_NV_viewport_array2 : require
#extension GL_NVX_multiview_per_view_attributes : require
void main() {
    gl_Position = vec4(gl_VertexIndex, gl_InstanceIndex, gl_BaseVertex, gl_BaseInstance);
    gl_PointSize = gl_ClipDistance[1] = gl_CullDistance[0] = 1.0;
    gl_Layer = gl_ViewportIndex = gl_PrimitiveShadingRateEXT = gl_ViewportMask[0] = gl_DrawID;
    gl_PositionPerViewNV[0] = gl_Position;
    gl_ViewportMaskPerViewNV[0] = 1;
}
