#version 460
#extension GL_EXT_integer_dot_product : require
#extension GL_EXT_expect_assume : require
#include "check.glsl"

void main() {
    CHECK(dotEXT(i8vec4(i(-1), 2, -3, 4), i8vec4(5, 6, 7, -128)) == -526);
    CHECK(dotEXT(uvec2(u(3u), 4), uvec2(5, 6)) == 39u && dotEXT(i16vec2(i(-1), 1), u16vec2(65535, 2)) == -65533);
    CHECK(dotPacked4x8EXT(u(0xFF0201FFu), 0xFF030201u) == 65288u && dotPacked4x8EXT(i(0xFF0201FF), 0xFF030201) == 8);
    CHECK(dotPacked4x8EXT(i(0xFF), 0xFFu) == -255);
    CHECK(dotPacked4x8AccSatEXT(u(2u), 3u, 0xFFFFFFFCu) == 0xFFFFFFFFu && dotPacked4x8AccSatEXT(u(2u), 3u, 1u) == 7u);
    CHECK(dotPacked4x8AccSatEXT(i(2), 3, 0x7FFFFFFC) == 0x7FFFFFFF && dotPacked4x8AccSatEXT(i(0xFE), 3, -0x7FFFFFFC) == -0x7FFFFFFF - 1);
    assumeEXT(zero == 0u);
    CHECK(expectEXT(i(4), 5) == 4);
}
