#version 450
// Uses the common float, vector and matrix operations on a 2D grid. Its result means nothing.
layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0) readonly buffer In { float source[]; };
layout(binding = 1) writeonly buffer Out { vec4 target[]; };
layout(push_constant) uniform Parameters { int width; float scale; };
shared float tile[16][16];

void main() {
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  uvec2 local = gl_LocalInvocationID.xy;
  float sum = 0.0;
  for (int dy = -1; dy <= 1; dy++) {
    for (int dx = -1; dx <= 1; dx++) {
      ivec2 near = clamp(at + ivec2(dx, dy), 0, width - 1);
      sum += source[near.y * width + near.x] * scale;
    }
  }
  tile[local.y][local.x] = sum;
  barrier();
  for (int k = 0; k < width / 4; k++) sum = fma(tile[local.y][k % 16], tile[k % 16][local.x], sum);
  vec3 v = normalize(vec3(sum, at) + 1.0);
  while (dot(v, v) < 4.0) v = mat3(1.5) * v + inversesqrt(length(v));
  for (int k = 0; k < width; k++) {
    if (float(k) > min(v.x, 3.0)) {
      v = cross(sin(v), v.zxy) - v;
      break;
    }
  }
  v = mix(v, vec3(exp(-sum), sin(sum) * cos(v.x), log(abs(sum) + 1.0)), fract(sum));
  target[at.y * width + at.x] = vec4(max(v, floor(v.zxy)) / sqrt(sum + 1.0), pow(scale, v.x));
}
