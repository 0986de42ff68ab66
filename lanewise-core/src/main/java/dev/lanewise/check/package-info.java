/**
 * The base of the checks on one device. Each check has a package below this one, and a line in {@code Checks}.
 *
 * <p>A {@link dev.lanewise.check.Check} rewrites the IR: what it can test, it spells as ordinary instructions, which are
 * optimised and compiled with the rest; a {@link dev.lanewise.check.Probe} returns to Java, so the common case should
 * not reach one. A probe's handler keeps its state in the {@link dev.lanewise.check.CheckedBatch}, the {@link
 * dev.lanewise.check.CheckedStage} or the {@link dev.lanewise.check.Checker}, by how long it must last, and reports a
 * {@link dev.lanewise.check.Fault} under its {@link dev.lanewise.check.Cause}. Faults are the same on any number of threads.
 */
package dev.lanewise.check;
