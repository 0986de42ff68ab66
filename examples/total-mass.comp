#version 450
#extension GL_KHR_shader_subgroup_arithmetic : require
// Adds up the masses of each workgroup's bodies. It assumes nothing about subgroups, so every device gives the same sum.
layout(local_size_x = 64) in;

struct Body {
  uint id;
  float mass;
};
layout(binding = 0) readonly buffer Bodies { Body bodies[]; };
layout(binding = 1) writeonly buffer Totals { float totals[]; };

// Any number of subgroups may exist, up to one for each invocation.
shared float partial[gl_WorkGroupSize.x];

void main() {
  uint i = gl_GlobalInvocationID.x;
  float sum = subgroupAdd(i < bodies.length() ? bodies[i].mass : 0.0);
  if (subgroupElect()) {
    partial[gl_SubgroupID] = sum;
  }
  barrier();
  if (gl_LocalInvocationIndex == 0) {
    float total = 0.0;
    for (uint s = 0; s < gl_NumSubgroups; s++) {
      total += partial[s];
    }
    totals[gl_WorkGroupID.x] = total;
  }
}
