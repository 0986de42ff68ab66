#version 450
// Transposes 8x8 tiles through shared memory, and forgets the barrier between writing a tile and reading it.
layout(local_size_x = 8, local_size_y = 8) in;
layout(binding = 0) buffer Data { uint data[]; };
shared uint tile[8][8];

void main() {
  uvec2 at = gl_LocalInvocationID.xy;
  uint mine = 64 * gl_WorkGroupID.x + gl_LocalInvocationIndex;
  tile[at.y][at.x] = data[mine];
  data[mine] = tile[at.x][at.y];
}
