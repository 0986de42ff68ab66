#version 450
// A matrix product of 4-bit weights in scaled blocks of 32 with 8-bit activations.
layout(local_size_x = 64) in;
layout(binding = 0) readonly buffer In { uint src[]; };
layout(binding = 1) writeonly buffer Out { float dst[]; };
const uint ROWS = 1024, BLOCKS = 32;
const uint SCALES = ROWS * BLOCKS * 4, ACTIVATIONS = SCALES + ROWS * BLOCKS;
int dot4(uint weights, int activations) {
  int sum = 0;
  for (int n = 0; n < 4; n++) {
    sum += (int(bitfieldExtract(weights, 4 * n, 4)) - 8) * bitfieldExtract(activations, 8 * n, 8);
  }
  return sum;
}
void main() {
  uint row = gl_GlobalInvocationID.x, token = gl_WorkGroupID.y;
  float sum = 0;
  for (uint b = 0; b < BLOCKS; b++) {
    int block = 0;
    for (uint w = 0; w < 4; w++) {
      uint weights = src[(row * BLOCKS + b) * 4 + w], at = ACTIVATIONS + (token * BLOCKS + b) * 8 + 2 * w;
      block += dot4(weights, int(src[at])) + dot4(weights >> 16, int(src[at + 1]));
    }
    sum += uintBitsToFloat(src[SCALES + row * BLOCKS + b]) * float(block);
  }
  dst[token * ROWS + row] = sum / 1024;
}
