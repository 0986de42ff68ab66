#version 460
layout(triangles) in;
layout(points, max_vertices = 1) out;
void main() {
    gl_Position = gl_in[2].gl_Position * gl_in[1].gl_ClipDistance[0];
    gl_PrimitiveID = gl_Layer = gl_ViewportIndex = gl_PrimitiveIDIn + gl_InvocationID;
    EmitVertex();
}
