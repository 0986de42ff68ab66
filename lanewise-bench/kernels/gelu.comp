#version 450
// A few workgroups stride over a vec4 array of run-time length and apply an activation.
layout(local_size_x = 256) in;
layout(binding = 0) readonly buffer In { vec4 src[]; };
layout(binding = 1) writeonly buffer Out { vec4 dst[]; };
void main() {
  uint stride = gl_NumWorkGroups.x * gl_WorkGroupSize.x;
  for (uint i = gl_GlobalInvocationID.x; i < uint(src.length()); i += stride) {
    vec4 x = 8 * src[i] - 4;
    dst[i] = 0.5 * x * (1 + tanh(0.7978846 * (x + 0.044715 * x * x * x)));
  }
}
