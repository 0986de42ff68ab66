#version 450
// Multiplies each number by a push constant.
layout(local_size_x = 64) in;

layout(binding = 0) buffer Data { float values[]; };
layout(push_constant) uniform Parameters { float factor; };

void main() {
  uint i = gl_GlobalInvocationID.x;
  if (i < values.length()) {
    values[i] *= factor;
  }
}
