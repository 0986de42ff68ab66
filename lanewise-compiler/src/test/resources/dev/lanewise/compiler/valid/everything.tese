#version 460
layout(triangles) in;
void main() {
    gl_Position = gl_in[0].gl_Position * gl_TessCoord.x;
    gl_PointSize = gl_TessLevelOuter[0] + gl_TessLevelInner[1] + gl_PatchVerticesIn + gl_PrimitiveID;
}
