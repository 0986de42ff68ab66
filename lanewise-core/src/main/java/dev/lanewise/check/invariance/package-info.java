/**
 * Positions that must be equal between two pipelines, as after a depth pre-pass, and that are not declared {@code Invariant}.
 * A draw counts on that if it tests for equal depth, or if it has the very positions of an earlier draw and a test that
 * accepts equal depth without writing it. Clears are not seen.
 */
package dev.lanewise.check.invariance;
