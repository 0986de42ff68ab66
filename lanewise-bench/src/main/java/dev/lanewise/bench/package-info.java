/** Times the same work on Lanewise and on Vulkan drivers, and compares what they make of it. */
@NullMarked
package dev.lanewise.bench;

import org.jspecify.annotations.NullMarked;
