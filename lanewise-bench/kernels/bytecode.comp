#version 450
// A register machine whose invocations run different programs: a divergent switch and an indexed private array.
layout(local_size_x = 64) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { uint dst[]; };
void main() {
  uint id = gl_GlobalInvocationID.x, pc = id / 4;
  uint r[8];
  for (uint n = 0; n < 8; n++) r[n] = id * 747796405u + n;
  for (uint fuel = 0; fuel < 64; fuel++) {
    uint word = src[pc++ & 4095] >> 6, d = (word >> 3) & 7, a = r[(word >> 6) & 7], b = r[(word >> 9) & 7];
    switch (word & 7) {
      case 0: r[d] = a + b; break;
      case 1: r[d] = a - b; break;
      case 2: r[d] = a * (b | 1); break;
      case 3: a >>= b & 15;  // falls through
      case 4: r[d] ^= a; break;
      case 5: r[d] = max(a, b) + word; break;
      case 6: if (a < b) pc += 3; break;
      default: r[d] = src[a & 4095]; break;
    }
  }
  dst[id] = r[0] ^ r[1] ^ r[2] ^ r[3] ^ r[4] ^ r[5] ^ r[6] ^ r[7];
}
