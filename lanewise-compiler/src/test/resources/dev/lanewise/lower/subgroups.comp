#version 460
#extension GL_KHR_shader_subgroup_vote : require
#extension GL_KHR_shader_subgroup_ballot : require
#extension GL_KHR_shader_subgroup_arithmetic : require
#extension GL_KHR_shader_subgroup_shuffle : require
#extension GL_KHR_shader_subgroup_shuffle_relative : require
#extension GL_KHR_shader_subgroup_clustered : require
#extension GL_KHR_shader_subgroup_quad : require
#extension GL_KHR_shader_subgroup_rotate : require
#extension GL_EXT_shader_subgroup_extended_types_int8 : require
#extension GL_EXT_shader_subgroup_extended_types_int16 : require
#extension GL_EXT_shader_subgroup_extended_types_int64 : require
#extension GL_EXT_shader_subgroup_extended_types_float16 : require
#include "check.glsl"

// Each operation is compared with a loop over the lanes that take part, which are all but every fifth.
layout(local_size_x = 128) in;

#define LANES(condition) for (uint n = 0u; n < gl_SubgroupSize; n++) if (present(n) && (condition))

bool present(uint lane) { return lane % 5u != 3u; }
int own(uint lane) { return int(lane * 37u % 101u) - 50; }
bool bit(uvec4 mask, uint lane) { return (mask[lane / 32u] >> lane % 32u & 1u) != 0u; }

void masks(uint lane) {
    bool right = true;
    for (uint n = 0u; n < 128u; n++) {
        bool exists = n < gl_SubgroupSize;
        right = right && bit(gl_SubgroupEqMask, n) == (n == lane) && bit(gl_SubgroupLtMask, n) == (n < lane)
            && bit(gl_SubgroupLeMask, n) == (n <= lane) && bit(gl_SubgroupGtMask, n) == (exists && n > lane)
            && bit(gl_SubgroupGeMask, n) == (exists && n >= lane);
    }
    CHECK(right);
}

void ballots(uint lane) {
    uvec4 ballot = subgroupBallot(own(lane) < 0);
    uint total = 0u, before = 0u, highest = 0u;
    LANES(own(n) < 0) {
        total++;
        before += uint(n < lane);
        highest = n;
    }
    CHECK(subgroupBallotBitCount(ballot) == total && subgroupBallotExclusiveBitCount(ballot) == before);
    CHECK(subgroupBallotInclusiveBitCount(ballot) == before + uint(own(lane) < 0));
    CHECK(subgroupBallotFindLSB(ballot) == 0u && subgroupBallotFindMSB(ballot) == highest);
    CHECK(subgroupInverseBallot(ballot) == own(lane) < 0 && subgroupBallotBitExtract(ballot, highest));
    CHECK(subgroupBallotBitCount(uvec4(~zero)) == gl_SubgroupSize && subgroupBallotFindMSB(uvec4(~zero)) == gl_SubgroupSize - 1u);
    CHECK(subgroupElect() == (lane == 0u));
    CHECK(subgroupAll(present(lane)) && !subgroupAny(!present(lane)) && subgroupAny(lane == highest));
    CHECK(subgroupAllEqual(vec2(lane == 0u ? 0.0 : -f(0), 1)) && subgroupAllEqual(ivec2(1, lane)) == (gl_SubgroupSize == 1u));
}

void arithmetic(uint lane) {
    int x = own(lane);
    int sum = 0, before = 0, least = 127, most = -128, bits = 0, cluster = 0;
    uint product = 1u;
    LANES(true) {
        sum += own(n);
        product *= uint(own(n)) | 1u;
        if (n < lane) {
            before += own(n);
            least = min(least, own(n));
            most = max(most, own(n));
            bits ^= own(n);
        }
        cluster += n / 4u == lane / 4u ? own(n) : 0;
    }
    CHECK(subgroupAdd(x) == sum && subgroupInclusiveAdd(float(x)) == float(before + x) && subgroupExclusiveAdd(double(x)) == before);
    CHECK(subgroupAdd(i8vec2(x, 0)).x == int8_t(sum) && subgroupAdd(int64_t(x) << 32) == int64_t(sum) << 32);
    CHECK(subgroupMul(uint(x) | 1u) == product && subgroupMul(uint16_t(x | 1)) == uint16_t(product));
    CHECK(subgroupExclusiveMin(int8_t(x)) == int8_t(least) && subgroupExclusiveMax(int8_t(x)) == int8_t(most));
    float16_t lowest = subgroupExclusiveMin(float16_t(x));
    CHECK(lane == 0u ? isinf(lowest) : lowest == float16_t(least));
    CHECK(subgroupExclusiveXor(x) == bits && subgroupExclusiveAnd(uint8_t(0)) == uint8_t(lane == 0u ? 255 : 0));
    CHECK(subgroupOr(lane == 0u) && subgroupMax(uint(x)) >= uint(x) && subgroupInclusiveMin(uint64_t(lane)) == 0ul);
    if (gl_SubgroupSize >= 4u) {
        CHECK(subgroupClusteredAdd(x, 4u) == cluster);
    }
}

#define FROM(source, got) { uint n = source; int value = got; CHECK(n >= gl_SubgroupSize || !present(n) || value == own(n)); }

void shuffles(uint lane) {
    int x = own(lane);
    CHECK(subgroupBroadcastFirst(dvec2(x, 1)) == dvec2(own(0u), 1) && subgroupBroadcast(x < 0, 0u));
    FROM(gl_SubgroupSize - 1u - lane, int(subgroupShuffle(float16_t(x), n)));
    FROM(lane ^ 1u, int(subgroupShuffleXor(int64_t(x), 1u)));
    FROM(lane - 2u, subgroupShuffleUp(x, 2u));
    FROM(lane + 2u, int(subgroupShuffleDown(int8_t(x), 2u)));
    FROM((lane + 3u) % gl_SubgroupSize, subgroupRotate(x, 3u));
    if (gl_SubgroupSize >= 4u) {
        FROM(lane / 4u * 4u + (lane + 1u) % 4u, subgroupClusteredRotate(x, 1u, 4u));
        FROM(lane / 4u * 4u + 2u, subgroupQuadBroadcast(x, 2u));
        FROM(lane ^ 1u, subgroupQuadSwapHorizontal(x));
        FROM(lane ^ 2u, subgroupQuadSwapVertical(x));
        FROM(lane ^ 3u, subgroupQuadSwapDiagonal(x));
    }
}

// Lanes that break in different iterations stay apart until the loop has ended.
void reconvergence(uint lane) {
    uint together;
    for (uint n = 0u; ; n++) {
        if (n == lane % 2u) {
            together = subgroupAdd(1u);
            break;
        }
    }
    CHECK(together == max(gl_SubgroupSize / 2u, 1u) && subgroupAdd(1u) == gl_SubgroupSize);
}

void main() {
    uint lane = gl_SubgroupInvocationID;
    masks(lane);
    reconvergence(lane);
    if (present(lane)) {
        ballots(lane);
        arithmetic(lane);
        shuffles(lane);
    }
}
