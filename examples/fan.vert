#version 450
// A disc of thin triangles, one per instance. Near its centre most lanes are helpers.
layout(location = 0) out vec2 uv;

const float SLICES = 48.0;

void main() {
  float angle = radians(360.0) * (gl_InstanceIndex + gl_VertexIndex / 2) / SLICES;
  vec2 position = gl_VertexIndex == 0 ? vec2(0.0) : 0.95 * vec2(cos(angle), sin(angle));
  uv = 0.5 + 0.5 * position;
  gl_Position = vec4(position, 0.0, 1.0);
}
