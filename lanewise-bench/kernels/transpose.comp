#version 450
// Transposes a matrix through a padded shared tile.
layout(local_size_x = 32, local_size_y = 8) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
shared uint tile[32][33];
void main() {
  uint n = gl_NumWorkGroups.x * 32;
  uvec2 t = gl_LocalInvocationID.xy, corner = gl_WorkGroupID.xy * 32;
  for (uint r = t.y; r < 32; r += 8) tile[r][t.x] = src[(corner.y + r) * n + corner.x + t.x];
  barrier();
  for (uint r = t.y; r < 32; r += 8) dst[(corner.x + r) * n + corner.y + t.x] = tile[t.x][r];
}
