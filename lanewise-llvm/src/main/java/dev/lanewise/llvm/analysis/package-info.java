/**
 * Decides what the emitter will do: which parts of a program loop over the lanes with their values in registers, what is
 * known of each value across the lanes of a vector, and where the values live that pass from one part to another.
 */
package dev.lanewise.llvm.analysis;
