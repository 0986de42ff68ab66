/** The choices that Vulkan leaves to a GPU, as data. */
package dev.lanewise.device;
