#version 460
layout(vertices = 3) out;
void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    gl_TessLevelOuter[0] = gl_TessLevelInner[1] = gl_PatchVerticesIn + gl_PrimitiveID;
}
