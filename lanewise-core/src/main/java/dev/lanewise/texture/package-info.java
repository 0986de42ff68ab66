/**
 * Carries out {@link dev.lanewise.image.ImageOperation}s for a batch, by the "Image Operations" chapter of the Vulkan
 * specification, whose names for coordinates it keeps: (s, t, r) normalised, (u, v, w) in texels, (i, j, k) whole.
 */
package dev.lanewise.texture;
