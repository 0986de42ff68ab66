/** Just enough of a Vulkan application to run a dispatch or a draw on a real driver and read the result. */
@NullMarked
package dev.lanewise.bench.vulkan;

import org.jspecify.annotations.NullMarked;
