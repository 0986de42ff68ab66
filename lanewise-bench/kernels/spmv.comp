#version 450
// Sparse matrix times vector: rows of uneven length, and random gathers.
layout(local_size_x = 128) in;
layout(binding = 0) readonly buffer In { float src[]; };
layout(binding = 1) writeonly buffer Out { float dst[]; };
const uint COLUMNS = 262144, SLOTS = 16;
void main() {
  uint row = gl_GlobalInvocationID.x, first = COLUMNS + row * 2 * SLOTS;
  uint entries = 1 + uint(src[row] * SLOTS);
  float sum = 0;
  for (uint e = 0; e < entries; e++) {
    uint column = uint(src[first + 2 * e] * COLUMNS);
    sum += src[first + 2 * e + 1] * src[column];
  }
  dst[row] = sum;
}
