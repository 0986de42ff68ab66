#version 450
layout(location = 0) in vec2 smoothly;
layout(location = 1) flat in float provoking;
layout(location = 0) out vec4 color;
void main() {
  color = vec4(smoothly, gl_FrontFacing ? gl_FragCoord.w : gl_FragCoord.z, provoking);
}
