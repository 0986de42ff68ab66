#version 450
// Paints a gradient into a storage image.
layout(local_size_x = 8, local_size_y = 8) in;

layout(binding = 0, rgba8) writeonly uniform image2D picture;

void main() {
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (all(lessThan(at, imageSize(picture)))) {
    imageStore(picture, at, vec4(vec2(at) / vec2(imageSize(picture)), 0.5, 1.0));
  }
}
