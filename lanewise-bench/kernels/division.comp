#version 450
// Integer division by constants, by a uniform and by varying values, ending in Euclid's loop.
layout(local_size_x = 128) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
void main() {
  uint id = gl_GlobalInvocationID.x, h = src[id], modulus = (src[0] & 0x7FFF) + 30011;
  for (uint n = 0; n < 8; n++) {
    h = (h % 65521) * 40503 + h / 10 + n;
    h ^= (h % modulus) << 9;
    h += uint(int(h) / 7);
  }
  uint a = (h & 0xFFFF) + 1, b = id % 1000 + 1;
  while (b != 0) {
    uint rest = a % b;
    a = b;
    b = rest;
  }
  dst[id] = h / a + a;
}
