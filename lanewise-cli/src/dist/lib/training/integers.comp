#version 450
#extension GL_KHR_shader_subgroup_arithmetic : require
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_vote : require
// Uses the common integer, subgroup, shared-memory and control-flow operations. Its result means nothing.
layout(local_size_x = 128) in;
layout(constant_id = 0) const uint ROUNDS = 3;
layout(binding = 0) readonly buffer In { uint source[]; };
layout(binding = 1) buffer Out { uint count; uint target[]; };
shared uint tile[128];
shared uint bins[16];

uint scramble(uint x) {
  if (x == 0u) return 1u;
  x = (x ^ (x >> 15)) * 0x2545f491u;
  return (x << 3) | (x / 7u % 5u) | uint(bitCount(x) + findMSB(x));
}

void main() {
  uint i = gl_GlobalInvocationID.x, local = gl_LocalInvocationIndex;
  uint history[4];
  tile[local] = source[i];
  if (local < 16u) bins[local] = 0u;
  barrier();
  for (uint step = 1u; step < 128u; step *= 2u) {
    uint left = local >= step ? tile[local - step] : 0u;
    barrier();
    tile[local] += left;
    barrier();
  }
  uint value = tile[local ^ 1u];
  for (uint n = 0u; n < 4u; n++) history[n] = value = scramble(value + n);
  for (uint n = 0u; n < ROUNDS + (value & 3u); n++) {
    switch (value % 3u) {
      case 0u: value += source[value % source.length()]; break;
      case 1u: value = min(value, history[n & 3u]) - 1u; continue;
      default: value = uint(clamp(int(value), -99, 99));
    }
    if (value == 7u) break;
  }
  atomicAdd(bins[value & 15u], 1u);
  barrier();
  value += subgroupAdd(value) + subgroupExclusiveAdd(bins[local & 15u]) + subgroupShuffleXor(value, 1u);
  value += subgroupBallotBitCount(subgroupBallot(value > 9u)) + subgroupBroadcastFirst(value) + gl_SubgroupID;
  if (subgroupElect() || subgroupAny(value == gl_SubgroupInvocationID)) atomicMax(count, value);
  target[i] = value;
}
