/**
 * Copies, blits, clears and resolves of images, by the "Copy Commands" and "Clear Commands" chapters of the Vulkan
 * specification. Callers check their {@link dev.lanewise.transfer.Region}s first, and report those that do not fit.
 */
package dev.lanewise.transfer;
