#version 460
#include "check.glsl"

layout(local_size_x = 12) in;

struct Pair { uint first; vec2 rest[2]; };

uint calls = 0u;

uint firstSquareAbove(uint limit) {
    calls++;
    for (uint a = 0u; ; a++) {
        for (uint b = 0u; b <= a; b++) {
            if (a == b && a * b > limit) {
                return a;
            }
        }
    }
}

uint fallThrough(uint selector) {
    uint path = 0u;
    switch (selector) {
        case 5u: path += 1u;
        default: path += 10u;
        case 1u:
        case 2u:
            path += 100u;
            if (selector == 2u) {
                break;
            }
        case 3u: path += 1000u; break;
        case 4u: return 4u;
        case 6u: break;
    }
    return path;
}

void swap(inout Pair pair, out uint old) {
    old = pair.first;
    pair = Pair(7u, vec2[](pair.rest[1], pair.rest[0]));
}

void main() {
    uint id = gl_LocalInvocationIndex;
    CHECK(firstSquareAbove(id) == uint[](1, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, 4)[id]);
    CHECK(fallThrough(id) == uint[](1110, 1100, 100, 1000, 4, 1111, 0, 1110)[min(id, 7u)]);

    uint odd = 0u;
    for (uint n = 0u; n < 100u; n++) {
        switch (n % 2u) {
            case 0u: continue;
        }
        if (n >= 2u * id) {
            break;
        }
        odd += n;
    }
    CHECK(odd == id * id);

    uint rounds = 0u;
    do {
        rounds++;
    } while (rounds < id);
    CHECK(rounds == max(id, 1u));

    bool both = id > 5u && firstSquareAbove(id) == 3u;
    CHECK(both == (id > 5u && id < 9u) && calls == (id > 5u ? 2u : 1u));

    Pair pairs[3] = Pair[](Pair(0u, vec2[](v(1, 2), v(3, 4))), Pair(1u, vec2[](v(5, 6), v(7, 8))), Pair(2u, vec2[](v(0, 0), v(0, 0))));
    uint old;
    swap(pairs[id % 2u], old);
    CHECK(old == id % 2u && pairs[id % 2u].rest[0][id / 6u] == float(3u + 4u * (id % 2u) + id / 6u));
    CHECK(pairs[1u - id % 2u].first == 1u - id % 2u);

    vec4 swizzled = vec4(0);
    swizzled.wx = v(1, 2);
    swizzled[2u - id % 2u] = 9.0;
    CHECK((swizzled + 1.0)[id % 4u] == float[](3, 10, 10, 2)[id % 4u]);
}
