package dev.lanewise.check.race;

/**
 * The means by which a program's invocations may order their accesses.
 *
 * @param clocks whether anything but a full workgroup barrier on shared memory orders accesses, which takes vector clocks
 * @param sharedIsCoherent whether a write to shared memory is visible to every access that it happens before
 * @param classes the {@linkplain MemorySemantics classes} of storage in which accesses are followed, as bits
 */
record Synchronization(boolean vulkanModel, boolean clocks, boolean sharedIsCoherent, int classes) {}
