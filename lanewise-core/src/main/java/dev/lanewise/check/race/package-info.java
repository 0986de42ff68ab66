/**
 * Data races, by happens-before. Shadow memory keeps the last write, two reads and two atomics of each word, and an access
 * is compared with those. Barriers order accesses by a time per workgroup; releases and acquires carry vector clocks.
 * Accesses that cannot conflict, such as reads of what nothing writes, get no probe. Batches take turns at buffers and
 * images, so the same races are found on any number of threads. It assumes that commands are ordered with each other.
 */
package dev.lanewise.check.race;
