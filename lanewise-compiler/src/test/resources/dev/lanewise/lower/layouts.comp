#version 460
#extension GL_EXT_shared_memory_block : require
#extension GL_EXT_scalar_block_layout : require
#include "check.glsl"

// The blocks alias, so the first shows where the others put their members.
shared Words { float words[40]; };
layout(std140) shared Padded { float single[2]; vec3 triple; float after; mat2 columns; } padded;
layout(scalar) shared Tight { float first; vec3 triples[2]; layout(row_major) mat2x3 rows; } tight;
layout(scalar) shared Narrow { uint8_t bytes[3]; uint16_t halves[2]; u8vec3 three; uint64_t wide; } narrow;

void main() {
    for (int n = 0; n < 40; n++) {
        words[n] = float(n);
    }
    barrier();
    CHECK(padded.single[i(1)] == 4.0 && padded.triple == vec3(8, 9, 10) && padded.after == 11.0);
    CHECK(padded.columns == mat2(12, 13, 16, 17));
    CHECK(tight.triples[i(1)] == vec3(4, 5, 6) && tight.rows == mat2x3(7, 9, 11, 8, 10, 12));
    CHECK(tight.rows[i(1)] == vec3(8, 10, 12) && tight.rows[i(0)][i(2)] == 11.0);
    tight.rows[i(1)] = vec3(-1, -2, -3);
    barrier();
    CHECK(words[8] == -1.0 && words[9] == 9.0 && words[12] == -3.0);
    barrier();
    words[0] = words[1] = words[2] = 0.0;
    barrier();
    narrow.bytes[i(1)] = uint8_t(0x12);
    narrow.halves[i(1)] = 0x3456us;
    narrow.three = u8vec3(1, 2, 0x80);
    narrow.wide = 0x3F80000040000000ul;
    barrier();
    CHECK(floatBitsToUint(words[1]) == 0x34560000u && words[4] == 2.0 && words[5] == 1.0);
    CHECK(narrow.bytes[i(0)] == uint8_t(0) && uint(narrow.bytes[i(1)]) == 0x12u && int(int8_t(narrow.three[i(2)])) == -128);
}
