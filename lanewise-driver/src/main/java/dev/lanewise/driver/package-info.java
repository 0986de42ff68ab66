/**
 * Lanewise as a Vulkan driver. The loader opens a shim in C, which starts or joins a JVM and asks {@link
 * dev.lanewise.driver.Driver} for {@code vkGetInstanceProcAddr}; all else is Java. {@link dev.lanewise.driver.api} says how
 * entry points are written.
 */
package dev.lanewise.driver;
