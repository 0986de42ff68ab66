#version 460
#extension GL_EXT_shader_atomic_float : require
#extension GL_EXT_shader_atomic_float2 : require
#extension GL_EXT_shader_atomic_int64 : require
#extension GL_KHR_memory_scope_semantics : require
#extension GL_EXT_null_initializer : require
#include "check.glsl"

layout(local_size_x = 16) in;

shared uint sum = {};
shared int least = {};
shared uint most = {};
shared uint bits[3] = {};
shared uint winner = {};
shared uint winners = {};
shared int64_t wide[2] = {};
shared float real[2] = {};
shared double twice = {};
shared float16_t narrow = {};
shared uint cleared[100] = {};

void main() {
    uint id = gl_LocalInvocationIndex;
    CHECK(cleared[id * 6u + 9u] == 0u);
    atomicAdd(sum, id);
    atomicMin(least, 3 - int(id));
    atomicMax(most, 3u - id);
    atomicOr(bits[0], 1u << id);
    atomicXor(bits[1], id | 16u);
    barrier();
    if (atomicCompSwap(winner, 0u, id + 1u) == 0u) {
        atomicAdd(winners, 1u);
    }
    atomicAdd(wide[0], 0xFFFFFFFFl);
    atomicMin(wide[1], -(int64_t(id) << 40));
    atomicAdd(real[0], 0.5);
    atomicMax(real[1], float(id));
    atomicAdd(twice, 0.25lf);
    atomicAdd(narrow, 2.0hf);
    barrier();
    CHECK(sum == 120u && least == -12 && most == 0xFFFFFFFFu && bits[0] == 0xFFFFu && bits[1] == 0u && winners == 1u);
    CHECK(wide[0] == 0xFFFFFFFF0l && wide[1] == -(15l << 40));
    CHECK(real[0] == 8.0 && real[1] == 15.0 && twice == 4.0lf && narrow == 32.0hf);
    barrier();
    if (id == 0u) {
        CHECK(atomicExchange(real[0], 1.5) == 8.0 && atomicAnd(bits[0], 6u) == 0xFFFFu);
        atomicStore(sum, 9u, gl_ScopeWorkgroup, gl_StorageSemanticsShared, gl_SemanticsRelease);
        CHECK(atomicLoad(sum, gl_ScopeWorkgroup, gl_StorageSemanticsShared, gl_SemanticsAcquire) == 9u);
        CHECK(real[0] == 1.5 && bits[0] == 6u);
    }
}
