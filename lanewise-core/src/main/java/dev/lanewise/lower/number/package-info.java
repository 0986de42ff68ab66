/** Arithmetic, comparisons and conversions. {@code Ints} and {@code Floats} spell out each width in the types of the IR. */
package dev.lanewise.lower.number;
