#version 450
#extension GL_KHR_shader_subgroup_arithmetic : require
// Layer norm, then softmax, of one row per workgroup: subgroup reductions and exp.
layout(local_size_x = 128) in;
layout(binding = 0) readonly buffer In { float src[]; };
layout(binding = 1) writeonly buffer Out { float dst[]; };
const uint EACH = 8, ROW = 128 * EACH;
shared float partial[128];
float across(float value, bool largest) {
  float own = largest ? subgroupMax(value) : subgroupAdd(value);
  barrier();
  if (subgroupElect()) partial[gl_SubgroupID] = own;
  barrier();
  float whole = partial[0];
  for (uint s = 1; s < gl_NumSubgroups; s++) whole = largest ? max(whole, partial[s]) : whole + partial[s];
  return whole;
}
void main() {
  uint first = gl_WorkGroupID.x * ROW + gl_LocalInvocationIndex;
  float x[EACH], sum = 0, squares = 0, top = -1e30, weight = 0;
  for (uint n = 0; n < EACH; n++) {
    x[n] = src[first + 128 * n];
    sum += x[n];
    squares += x[n] * x[n];
  }
  float mean = across(sum, false) / ROW;
  float scale = inversesqrt(across(squares, false) / ROW - mean * mean + 1e-5);
  for (uint n = 0; n < EACH; n++) {
    x[n] = (x[n] - mean) * scale;
    top = max(top, x[n]);
  }
  top = across(top, true);
  for (uint n = 0; n < EACH; n++) {
    x[n] = exp(x[n] - top);
    weight += x[n];
  }
  // Scaled to a mean of 1, so that an absolute tolerance still tells right from wrong.
  weight = ROW / across(weight, false);
  for (uint n = 0; n < EACH; n++) dst[first + 128 * n] = x[n] * weight;
}
