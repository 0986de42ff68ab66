/**
 * Finds the stores that leave different memory on two devices: word by word within one process, and by digests between
 * processes. Memory counts as each command leaves it.
 */
package dev.lanewise.sweep.stores;
