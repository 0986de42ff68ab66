// Shaders that include this check themselves. Expected values follow from the GLSL and SPIR-V specifications.
#extension GL_EXT_shader_explicit_arithmetic_types : require

layout(binding = 0) readonly buffer Zero { uint zero; };
layout(binding = 1) buffer Verdict { uint checks; uint failures; uint failedLines[]; };

void record(bool holds, uint line) {
    atomicAdd(checks, 1u);
    if (!holds) {
        failedLines[min(atomicAdd(failures, 1u), 31u)] = line;
    }
}

#define CHECK(condition) record(condition, __LINE__)
#define NEAR(got, wanted) CHECK(distance(got, wanted) <= 1e-5 * max(1.0, length(wanted)))

// These hide a constant, so that nothing is computed before the shader runs.
uint u(uint x) { return x ^ zero; }
int i(int x) { return x ^ int(zero); }
float f(float x) { return uintBitsToFloat(u(floatBitsToUint(x))); }
double d(double x) { return packDouble2x32(unpackDouble2x32(x) ^ zero); }
float16_t h(float x) { return float16_t(f(x)); }
vec2 v(float x, float y) { return vec2(f(x), f(y)); }
vec3 v(float x, float y, float z) { return vec3(f(x), f(y), f(z)); }
