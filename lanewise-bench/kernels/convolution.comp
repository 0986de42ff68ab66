#version 450
// A 3x3 convolution layer over 16 channels with zero padding, a bias and ReLU.
layout(local_size_x = 16, local_size_y = 8) in;
layout(binding = 0) readonly buffer In { float src[]; };
layout(binding = 1) writeonly buffer Out { float dst[]; };
const int SIZE = 96, CHANNELS = 16, WEIGHTS = CHANNELS * SIZE * SIZE;
void main() {
  ivec3 at = ivec3(gl_GlobalInvocationID);
  float sum = 0.25;
  for (int c = 0; c < CHANNELS; c++) {
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        int x = at.x + dx, y = at.y + dy;
        if (x < 0 || y < 0 || x >= SIZE || y >= SIZE) continue;
        float weight = src[WEIGHTS + (at.z * CHANNELS + c) * 9 + 3 * dy + dx + 4] - 0.5;
        sum += weight * src[(c * SIZE + y) * SIZE + x];
      }
    }
  }
  dst[(at.z * SIZE + at.y) * SIZE + at.x] = max(sum, 0);
}
