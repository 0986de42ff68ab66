#version 450
#extension GL_KHR_shader_subgroup_ballot : require
// One stable radix-sort pass on a 2-bit digit per workgroup, ranked with ballots. Needs full subgroups of 4 or more.
layout(local_size_x = 256) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
shared uint counts[4][64];
shared uint totals[4];
void main() {
  // Keys are dealt by lane, so that the order does not depend on the layout.
  uint t = gl_SubgroupID * gl_SubgroupSize + gl_SubgroupInvocationID, base = gl_WorkGroupID.x * 256;
  uint key = src[base + t], digit = (key >> 12) & 3, rank = 0;
  for (uint d = 0; d < 4; d++) {
    uvec4 same = subgroupBallot(digit == d);
    uint before = subgroupBallotExclusiveBitCount(same), count = subgroupBallotBitCount(same);
    if (digit == d) rank = before;
    if (subgroupElect()) counts[d][gl_SubgroupID] = count;
  }
  barrier();
  if (t < 4) {
    uint sum = 0;
    for (uint s = 0; s < gl_NumSubgroups; s++) {
      uint count = counts[t][s];
      counts[t][s] = sum;
      sum += count;
    }
    totals[t] = sum;
  }
  barrier();
  for (uint d = 0; d < digit; d++) rank += totals[d];
  dst[base + rank + counts[digit][gl_SubgroupID]] = key;
}
