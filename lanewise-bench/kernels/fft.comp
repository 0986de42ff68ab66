#version 450
// A 512-point complex FFT per workgroup, with sines and cosines computed in place.
layout(local_size_x = 256) in;
layout(binding = 0) readonly buffer In { vec2 src[]; };
layout(binding = 1) writeonly buffer Out { vec2 dst[]; };
shared vec2 data[512];
void main() {
  uint t = gl_LocalInvocationIndex, base = gl_WorkGroupID.x * 512;
  for (uint n = t; n < 512; n += 256) data[bitfieldReverse(n) >> 23] = src[base + n] - 0.5;
  for (uint span = 1; span < 512; span *= 2) {
    barrier();
    uint k = t % span, even = 2 * t - k;
    float angle = -3.14159265 * float(k) / float(span), c = cos(angle), s = sin(angle);
    vec2 a = data[even], b = mat2(c, s, -s, c) * data[even + span];
    data[even] = a + b;
    data[even + span] = a - b;
  }
  barrier();
  for (uint n = t; n < 512; n += 256) dst[base + n] = data[n] / 8;
}
