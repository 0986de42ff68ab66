#version 450
// Steps an array of structs: every access is strided.
layout(local_size_x = 64) in;
struct Particle { vec3 position; float life; vec3 velocity; float mass; vec4 color; };
layout(binding = 0) readonly buffer In { Particle src[]; };
layout(binding = 1) writeonly buffer Out { Particle dst[]; };
void main() {
  Particle p = src[gl_GlobalInvocationID.x];
  vec3 pull = vec3(2, 3, 2) - p.position;
  p.velocity += 0.05 * (normalize(pull) / (p.mass + 0.5) + cross(p.velocity, vec3(0, 1, 0)));
  p.position += 0.1 * p.velocity;
  if (p.position.y < 0.2) p.velocity = 0.8 * reflect(p.velocity, vec3(0, 1, 0));
  p.life -= 0.125;
  if (p.life < 0) p = Particle(vec3(0.5), 1, p.color.rgb, p.mass, vec4(1));
  p.color = mix(p.color, vec4(1, 0.4, 0, 0), smoothstep(0, 1, p.life));
  dst[gl_GlobalInvocationID.x] = p;
}
