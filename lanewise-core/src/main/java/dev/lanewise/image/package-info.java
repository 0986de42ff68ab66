/**
 * Images at rest: formats and their conversions, images and texel buffers in {@link dev.lanewise.memory.Storage}, and
 * the descriptors that bind them. What shaders do with them is in {@code dev.lanewise.texture}.
 */
package dev.lanewise.image;
