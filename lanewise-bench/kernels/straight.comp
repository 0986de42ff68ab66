#version 450
// Over 5,000 operations in a straight line, spelt out by the preprocessor, with eight values live throughout.
layout(local_size_x = 64) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
#define STEP(p, q, r, k) p = (p ^ (q >> ((k) % 13 + 3))) * (2u * (k) + 40503u) + min(r, q);
#define X8(k) STEP(a, b, g, k) STEP(b, c, h, k + 1) STEP(c, d, a, k + 2) STEP(d, e, b, k + 3) \
              STEP(e, f, c, k + 4) STEP(f, g, d, k + 5) STEP(g, h, e, k + 6) STEP(h, a, f, k + 7)
#define X32(k) X8(k) X8(k + 8) X8(k + 16) X8(k + 24)
#define X128(k) X32(k) X32(k + 32) X32(k + 64) X32(k + 96)
#define X512(k) X128(k) X128(k + 128) X128(k + 256) X128(k + 384)
void main() {
  uint a = src[gl_GlobalInvocationID.x], b = ~a, c = a * 3, d = a >> 3, e = a + 5, f = a << 6, g = -a, h = a ^ 8;
  X512(0)
  X512(512)
  dst[gl_GlobalInvocationID.x] = a + b + c + d + e + f + g + h;
}
