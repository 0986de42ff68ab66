#version 460
#extension GL_EXT_mesh_shader : require
layout(location = 0) in vec2 tint;
layout(location = 1) perprimitiveEXT in float shade;
layout(location = 0) out vec4 color;
void main() {
  color = vec4(tint, shade, (gl_PrimitiveID + 1) / 8.0);
}
