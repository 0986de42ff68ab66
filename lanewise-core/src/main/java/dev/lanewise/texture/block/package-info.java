/** Decoders of compressed blocks, by the Khronos Data Format Specification, whose names for fields they keep. */
package dev.lanewise.texture.block;
