#version 450
#extension GL_KHR_shader_subgroup_arithmetic : require
// The mean of each block of 128 values. It is mean.comp, for subgroups of any size.
layout(local_size_x = 128) in;
layout(binding = 0) readonly buffer Values { float values[]; };
layout(binding = 1) writeonly buffer Means { float means[]; };
layout(push_constant) uniform Parameters { uint count; };
shared float partial[128];

void main() {
  uint i = gl_GlobalInvocationID.x;
  float sum = subgroupAdd(i < count ? values[i] : 0.0);
  if (subgroupElect()) partial[gl_SubgroupID] = sum;
  barrier();
  if (gl_LocalInvocationIndex == 0) {
    float total = 0.0;
    for (uint s = 0; s < gl_NumSubgroups; s++) total += partial[s];
    means[gl_WorkGroupID.x] = total / 128.0;
  }
}
