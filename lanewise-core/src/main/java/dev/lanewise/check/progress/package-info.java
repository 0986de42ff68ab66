/**
 * Forward progress. Symbolic execution finds the loops that have a path on which each iteration repeats the one before,
 * for as long as nobody else writes memory. The race check watches the reads that decide such a path, and reports one
 * that finds a write which does not happen before it. It assumes that a loop which counts, or whose compare-exchange
 * succeeds, makes progress, and it gives up on a loop after a fixed number of steps.
 */
package dev.lanewise.check.progress;
