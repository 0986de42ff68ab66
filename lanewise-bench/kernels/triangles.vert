#version 450
// A jittered grid of 98,304 triangles of four pixels each.
layout(binding = 0) readonly buffer In { vec4 random[]; };
layout(location = 0) out vec3 tint;
const uvec2 CELLS = uvec2(256, 192);
void main() {
  uint cell = gl_VertexIndex / 6, corner = gl_VertexIndex % 6;
  uvec2 point = uvec2(cell % CELLS.x, cell / CELLS.x) + ((uvec2(0x1A, 0x34) >> corner) & 1);
  vec4 own = random[(point.x * 7 + point.y * 131) & 1023];
  tint = own.rgb;
  gl_Position = vec4(2 * (vec2(point) + 0.4 * own.zw - 0.2) / vec2(CELLS) - 1, 0.5, 1);
}
