#version 450
// Sorts 512 keys per workgroup: shared memory at strides that change every step.
layout(local_size_x = 256) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
shared uint keys[512];
void main() {
  uint t = gl_LocalInvocationIndex, base = gl_WorkGroupID.x * 512;
  keys[t] = src[base + t];
  keys[t + 256] = src[base + t + 256];
  for (uint run = 2; run <= 512; run <<= 1) {
    for (uint gap = run >> 1; gap > 0; gap >>= 1) {
      barrier();
      uint low = 2 * t - (t & (gap - 1)), high = low + gap;
      uint a = keys[low], b = keys[high];
      if ((a > b) == ((low & run) == 0)) {
        keys[low] = b;
        keys[high] = a;
      }
    }
  }
  barrier();
  dst[base + t] = keys[t];
  dst[base + t + 256] = keys[t + 256];
}
