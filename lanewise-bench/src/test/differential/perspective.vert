#version 450
// Overlapping instanced triangles with uneven w, some of them cut by the near and far planes.
// Nothing is noperspective, which lavapipe 22 gets wrong in clipped triangles.
layout(binding = 0) readonly buffer In { vec4 random[]; };
layout(location = 0) out vec2 smoothly;
layout(location = 1) flat out float provoking;
void main() {
  vec4 own = random[(gl_VertexIndex + 29 * gl_InstanceIndex) % 64];
  smoothly = own.yz;
  provoking = own.x;
  gl_Position = vec4(2.5 * own.xy - 1.25, 1.4 * own.z - 0.2, 1) * (0.5 + 3 * own.w);
}
