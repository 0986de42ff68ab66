/**
 * The C side of the API: entry points, handles, pointers and structure chains.
 *
 * <p>An entry point is a public static method that has the name and the parameters of its command in vk.xml, and returns
 * void, an {@code int} or a {@code long}. Its parameters may be:
 *
 * <ul>
 *   <li>{@code int}, {@code long} or {@code float}. An array, an optional handle or an optional pointer is a {@code long}.
 *   <li>A {@link dev.lanewise.driver.api.VulkanObject}. A null or stale handle is a finding, but a null one makes a {@code
 *       vkDestroy} or {@code vkFree} do nothing.
 *   <li>An LWJGL structure, or an {@link dev.lanewise.driver.api.Out}. Null is a finding.
 * </ul>
 *
 * <p>Whatever it throws becomes a finding and {@code VK_ERROR_UNKNOWN}. It runs on the program's thread, whose stack may
 * be small. A command that was promoted also answers to its name with {@code KHR} or {@code EXT}.
 */
package dev.lanewise.driver.api;
