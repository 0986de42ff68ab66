#version 460
#include "check.glsl"

void exponentials() {
    NEAR(sin(f(0.5235988)), 0.5);
    NEAR(cos(f(1.0471976)), 0.5);
    NEAR(tan(f(0.7853982)), 1.0);
    CHECK(abs(asin(f(0.5)) - 0.5235988) < 1e-3 && abs(acos(f(0.5)) - 1.0471976) < 1e-3);
    CHECK(abs(atan(f(1)) - 0.7853982) < 1e-3 && abs(atan(f(1), f(-1)) - 2.3561945) < 1e-3);
    NEAR(vec3(sinh(f(1)), cosh(f(1)), tanh(f(1))), vec3(1.1752012, 1.5430806, 0.7615942));
    NEAR(vec3(asinh(f(1.1752012)), acosh(f(1.5430806)), atanh(f(0.7615942))), vec3(1));
    NEAR(vec4(exp(f(1)), log(f(2.7182818)), exp2(f(3)), log2(f(8))), vec4(2.7182818, 1, 8, 3));
    NEAR(vec3(pow(f(2), f(5)), sqrt(f(9)), inversesqrt(f(16))), vec3(32, 3, 0.25));
    NEAR(vec2(radians(f(180)), degrees(f(1.5707963))), vec2(3.1415927, 90));
}

void pieces() {
    CHECK(roundEven(v(2.5, 3.5, -0.4)) == vec3(2, 4, 0) && round(f(1.6)) == 2.0);
    CHECK(trunc(f(-1.7)) == -1.0 && floor(f(-1.2)) == -2.0 && ceil(f(1.2)) == 2.0 && fract(f(-0.25)) == 0.75);
    CHECK(sign(v(-3, 0, 2)) == vec3(-1, 0, 1) && abs(f(-2)) == 2.0);
    CHECK(mod(v(5.5, -5.5), 2.0) == vec2(1.5, 0.5) && mod(f(5.5), f(-2)) == -0.5);
    CHECK(clamp(v(-1, 0.5, 2), 0.0, 1.0) == vec3(0, 0.5, 1) && min(f(1), f(2)) == 1.0 && max(f(1), f(2)) == 2.0);
    CHECK(mix(f(2), f(10), f(0.25)) == 4.0 && step(f(1), v(0.5, 1, 2)) == vec3(0, 1, 1));
    CHECK(smoothstep(f(1), f(5), v(0, 2, 6)) == vec3(0, 0.15625, 1) && fma(f(2), f(3), f(4)) == 10.0);
    CHECK(isnan(uintBitsToFloat(u(0x7FC00000u))) && isinf(uintBitsToFloat(u(0xFF800000u))) && !isinf(f(3e38)));

    vec2 whole;
    CHECK(modf(v(2.75, -1.5), whole) == vec2(0.75, -0.5) && whole == vec2(2, -1));
    ivec3 exponent;
    CHECK(frexp(v(12, -0.375, 0), exponent) == vec3(0.75, -0.75, 0) && exponent == ivec3(4, -1, 0));
    CHECK(frexp(d(3.0lf / 1073741824.0lf), exponent.x) == 0.75lf && exponent.x == -28);
    CHECK(frexp(h(48), exponent.y) == 0.75hf && exponent.y == 6);
    CHECK(ldexp(f(0.75), i(4)) == 12.0 && ldexp(d(1), i(-2)) == 0.25lf && ldexp(h(3), i(3)) == 24.0hf);
}

void packing() {
    CHECK(packUnorm4x8(vec4(v(0, 1, 0.2), 7)) == 0xFF33FF00u && packSnorm4x8(vec4(v(-1, 1, 0), -7)) == 0x81007F81u);
    CHECK(packUnorm2x16(v(1, 0.2)) == 0x3333FFFFu && packSnorm2x16(v(-1, 1)) == 0x7FFF8001u);
    CHECK(packHalf2x16(v(1, -2)) == 0xC0003C00u && unpackHalf2x16(u(0x7BFF3800u)) == vec2(0.5, 65504));
    NEAR(unpackUnorm4x8(u(0xFF33FF00u)), vec4(0, 1, 0.2, 1));
    NEAR(unpackSnorm4x8(u(0x80007F81u)), vec4(-1, 1, 0, -1));
    NEAR(vec4(unpackUnorm2x16(u(0x3333FFFFu)), unpackSnorm2x16(u(0x7FFF8000u))), vec4(1, 0.2, -1, 1));
    CHECK(packDouble2x32(uvec2(0, u(0x40080000u))) == 3.0lf);
    CHECK(unpack8(u(0x04030201u)) == u8vec4(1, 2, 3, 4) && pack32(u16vec2(u(0x1234u), 0xABCDu)) == 0xABCD1234u);
    CHECK(pack64(u16vec4(u(1u), 2, 3, 4)) == 0x0004000300020001ul && unpack16(uint64_t(u(7u)) << 32).z == 7us);
}

void geometry() {
    CHECK(dot(v(1, 2, 3), v(4, 5, 6)) == 32.0 && cross(v(1, 2, 3), v(4, 5, 6)) == vec3(-3, 6, -3));
    NEAR(vec3(length(v(3, 4)), distance(v(1, 1), v(6, 13)), length(f(-2))), vec3(5, 13, 2));
    NEAR(normalize(v(3, -4)), vec2(0.6, -0.8));
    CHECK(faceforward(v(1, 2), v(0, 1), v(0, -1)) == vec2(1, 2) && faceforward(v(1, 2), v(0, 1), v(0, 1)) == vec2(-1, -2));
    CHECK(reflect(v(1, -1), v(0, 1)) == vec2(1, 1));
    NEAR(refract(v(0.8, -0.6), v(0, 1), f(0.75)), vec2(0.6, -0.8));
    CHECK(refract(v(0.8, -0.6), v(0, 1), f(2)) == vec2(0));
}

void matrices() {
    mat3x2 wide = mat3x2(v(1, 2), v(3, 4), v(5, 6));
    CHECK(wide * v(1, 10, 100) == vec2(531, 642) && v(1, 10) * wide == vec3(21, 43, 65));
    CHECK(transpose(wide) == mat2x3(1, 3, 5, 2, 4, 6) && wide * 2.0 == mat3x2(2, 4, 6, 8, 10, 12));
    CHECK(wide * transpose(wide) == mat2(35, 44, 44, 56));
    CHECK(outerProduct(v(1, 2), v(3, 4, 5)) == mat3x2(3, 6, 4, 8, 5, 10));
    mat3 three = mat3(v(1, 0, 5), v(2, 1, 6), v(3, 4, 0));
    CHECK(determinant(three) == 1.0 && inverse(three) == mat3(-24, 20, -5, 18, -15, 4, 5, -4, 1));
    CHECK(inverse(mat2(v(1, 2), v(3, 4))) == mat2(-2, 1, 1.5, -0.5));
    mat4 four = mat4(vec4(v(2, 0, 1), 3), vec4(v(1, 1, 0), 2), vec4(v(0, 3, 1), 1), vec4(v(1, 0, 2), 1));
    NEAR(four * (inverse(four) * vec4(1, 2, 3, 4)), vec4(1, 2, 3, 4));
    CHECK(determinant(mat4(three)) == 1.0 && determinant(dmat2(d(1), 2, 3, 4)) == -2.0lf);
}

void integers() {
    CHECK(abs(i(-3)) == 3 && sign(ivec3(i(-9), 0, 9)) == ivec3(-1, 0, 1) && clamp(i(-9), -2, 2) == -2);
    CHECK(min(u(0xFFFFFFFFu), 1u) == 1u && max(i(-1), 1) == 1 && clamp(u(0x80000000u), 1u, 5u) == 5u);
    CHECK(abs(int8_t(i(-3))) == int8_t(3) && min(int16_t(i(-3)), 2s) == -3s && sign(int64_t(i(-3))) == -1l);
    CHECK(findLSB(u(12u)) == 2 && findLSB(u(0u)) == -1 && findMSB(u(12u)) == 3 && findMSB(u(0u)) == -1);
    CHECK(findMSB(i(-1)) == -1 && findMSB(i(-9)) == 3 && bitCount(u(0xF0F0u)) == 8 && bitfieldReverse(u(6u)) == 0x60000000u);
    CHECK(bitfieldExtract(u(0xABCDu), i(4), i(8)) == 0xBCu && bitfieldExtract(i(0xABCD), i(4), i(8)) == -68);
    CHECK(bitfieldExtract(i(-5), i(0), i(32)) == -5 && bitfieldExtract(i(-5), i(3), i(0)) == 0);
    CHECK(bitfieldInsert(u(0xFFFFu), 0x112u, i(4), i(8)) == 0xF12Fu && bitfieldInsert(u(1u), 2u, i(0), i(32)) == 2u);
    uint high, low;
    CHECK(uaddCarry(u(0xFFFFFFFFu), 2u, high) == 1u && high == 1u);
    CHECK(usubBorrow(u(1u), 2u, high) == 0xFFFFFFFFu && high == 1u);
    umulExtended(u(0x80000001u), 6u, high, low);
    CHECK(high == 3u && low == 6u);
    ivec2 upper, lower;
    imulExtended(ivec2(i(-2), 0x40000000), ivec2(3, 8), upper, lower);
    CHECK(upper == ivec2(-1, 2) && lower == ivec2(-6, 0));
}

void main() {
    exponentials();
    pieces();
    packing();
    geometry();
    matrices();
    integers();
}
