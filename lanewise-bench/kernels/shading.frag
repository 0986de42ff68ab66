#version 450
// Shading heavy: a terrain of six octaves of noise, lit by eight lights, with contours smoothed by derivatives.
layout(binding = 0) readonly buffer In { vec4 lights[]; };
layout(location = 0) in vec2 place;
layout(location = 0) out vec4 color;
float hash(ivec2 cell) {
  uint h = uint(cell.x) * 374761393u + uint(cell.y) * 668265263u;
  h = (h ^ (h >> 13)) * 1274126177u;
  return float(h >> 8) / 16777216;
}
// The height and its slope.
vec3 noise(vec2 p) {
  ivec2 cell = ivec2(floor(p));
  vec2 f = fract(p), w = f * f * (3 - 2 * f), dw = 6 * f * (1 - f);
  float a = hash(cell), b = hash(cell + ivec2(1, 0)), c = hash(cell + ivec2(0, 1)), d = hash(cell + 1);
  return vec3(mix(mix(a, b, w.x), mix(c, d, w.x), w.y), dw * (vec2(b, c) - a + (a - b - c + d) * w.yx));
}
void main() {
  vec3 land = vec3(0);
  float scale = 1;
  for (int octave = 0; octave < 6; octave++, scale *= 2) {
    land += noise(place * vec2(6, 4) * scale + 7 * octave) * vec3(0.5 / scale, 0.2, 0.2);
  }
  vec3 normal = normalize(vec3(-land.yz, 1)), position = vec3(place, 0.1 * land.x), sum = vec3(0.02);
  for (int n = 0; n < 8; n++) {
    vec3 toLight = vec3(lights[2 * n].xy, 0.3 + 0.3 * lights[2 * n].z) - position, direction = normalize(toLight);
    float shine = pow(max(dot(normal, normalize(direction + vec3(0, 0, 1))), 1e-3), 24);
    sum += lights[2 * n + 1].rgb * (max(dot(normal, direction), 0) + shine) * 0.03 / dot(toLight, toLight);
  }
  float contour = smoothstep(0, 1, abs(fract(8 * land.x) - 0.5) / (8 * length(vec2(dFdxFine(land.x), dFdyFine(land.x))) + 0.01));
  color = vec4(sqrt(sum / (1 + sum)) * (0.7 + 0.3 * contour), 1);
}
