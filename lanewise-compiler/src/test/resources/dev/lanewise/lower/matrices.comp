#version 460
#extension GL_KHR_cooperative_matrix : require
#extension GL_KHR_memory_scope_semantics : require
#extension GL_NV_shader_subgroup_partitioned : require
#extension GL_EXT_float_e4m3 : require
#include "check.glsl"

#define MATRIX(type, use) coopmat<type, gl_ScopeSubgroup, 8, 8, use>

layout(local_size_x = 32) in;
shared f16vec2 stage[32];
shared int products[64];

void main() {
    stage[gl_LocalInvocationIndex] = f16vec2(floate4m3_t(f(3.1)));
    barrier();
    MATRIX(float16_t, gl_MatrixUseA) a;
    coopMatLoad(a, stage, 0, 4, gl_CooperativeMatrixLayoutRowMajor);
    for (int n = 0; n < a.length(); n++) a[n] -= h(1.0);
    MATRIX(int8_t, gl_MatrixUseB) b = MATRIX(int8_t, gl_MatrixUseB)(i(-2)) * int8_t(2);
    coopMatStore(
        coopMatMulAdd(MATRIX(int8_t, gl_MatrixUseA)(a), b, MATRIX(int, gl_MatrixUseAccumulator)(1)),
        products, 0, 8, gl_CooperativeMatrixLayoutColumnMajor);
    barrier();
    CHECK(subgroupPartitionedAddNV(products[gl_LocalInvocationIndex], subgroupPartitionNV(gl_LocalInvocationIndex / 2)) == -126);
}
