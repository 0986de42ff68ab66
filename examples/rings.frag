#version 450
// Rings that stay smooth at any size, because a derivative says how wide a pixel is.
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

void main() {
  float radius = 12.0 * sqrt(distance(uv, vec2(0.5)));
  float edge = abs(fract(radius) - 0.5) - 0.25;
  float ring = smoothstep(-0.5, 0.5, edge / fwidth(radius));
  color = vec4(mix(vec3(0.05, 0.08, 0.2), vec3(uv, 0.9), ring), 1.0);
}
