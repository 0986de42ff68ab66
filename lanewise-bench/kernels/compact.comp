#version 450
#extension GL_KHR_shader_subgroup_arithmetic : require
// Stream compaction with a subgroup scan and a shared counter, summed so that the order does not show.
layout(local_size_x = 256) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
shared uint kept[1024];
shared uint count, checksum;
void main() {
  uint t = gl_LocalInvocationIndex;
  if (t == 0) count = checksum = 0;
  barrier();
  for (uint n = 0; n < 4; n++) {
    uint value = src[gl_WorkGroupID.x * 1024 + 256 * n + t];
    uint keep = (value & 0x3000) == 0 ? 0 : 1, total = subgroupAdd(keep), start = 0;
    if (subgroupElect()) start = atomicAdd(count, total);
    start = subgroupMax(start) + subgroupExclusiveAdd(keep);
    if (keep != 0) kept[start] = value;
  }
  barrier();
  uint sum = 0;
  for (uint n = t; n < count; n += 256) sum += kept[n] * (kept[n] >> 7);
  atomicAdd(checksum, sum);
  barrier();
  if (t == 0) dst[gl_WorkGroupID.x] = checksum ^ count;
}
