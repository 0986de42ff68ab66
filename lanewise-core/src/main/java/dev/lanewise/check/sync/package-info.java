/**
 * Vulkan's synchronisation chapter as a model: which accesses of commands are ordered, available and visible. It runs
 * nothing. It is told of commands in a legal order, and keys memory on native addresses, so aliases meet by themselves.
 * Start at {@link dev.lanewise.check.sync.SyncTracker}.
 */
package dev.lanewise.check.sync;
