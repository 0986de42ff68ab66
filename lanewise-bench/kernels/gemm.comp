#version 450
// A matrix product through shared tiles, each invocation keeping 4x4 sums in a private array.
layout(local_size_x = 16, local_size_y = 16) in;
layout(binding = 0) readonly buffer In { float src[]; };
layout(binding = 1) writeonly buffer Out { float dst[]; };
const uint N = 384, TILE = 64, STEP = 16;
shared float a[STEP][TILE];
shared float b[STEP][TILE];
void main() {
  uvec2 t = gl_LocalInvocationID.xy, corner = gl_WorkGroupID.xy * TILE;
  float sum[4][4];
  for (uint i = 0; i < 4; i++)
    for (uint j = 0; j < 4; j++) sum[i][j] = 0;
  for (uint k0 = 0; k0 < N; k0 += STEP) {
    for (uint n = 0; n < 4; n++) {
      a[t.x][t.y + 16 * n] = src[(corner.y + t.y + 16 * n) * N + k0 + t.x];
      b[t.y][t.x + 16 * n] = src[N * N + (k0 + t.y) * N + corner.x + t.x + 16 * n];
    }
    barrier();
    for (uint k = 0; k < STEP; k++) {
      float left[4], right[4];
      for (uint n = 0; n < 4; n++) {
        left[n] = a[k][4 * t.y + n];
        right[n] = b[k][4 * t.x + n];
      }
      for (uint i = 0; i < 4; i++)
        for (uint j = 0; j < 4; j++) sum[i][j] = fma(left[i], right[j], sum[i][j]);
    }
    barrier();
  }
  for (uint i = 0; i < 4; i++)
    for (uint j = 0; j < 4; j++) dst[(corner.y + 4 * t.y + i) * N + corner.x + 4 * t.x + j] = sum[i][j];
}
