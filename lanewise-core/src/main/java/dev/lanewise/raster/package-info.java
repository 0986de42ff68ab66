/**
 * Draws: vertices become primitives, primitives become 2x2 quads, and quads are shaded, tested and blended. The state
 * records and their enums have Vulkan's names and order.
 */
package dev.lanewise.raster;
