/**
 * Device memory that nothing has written, or whose contents were discarded. The host's writes cannot be seen, so such
 * memory holds a {@link dev.lanewise.check.unwritten.FillPattern}: a word is unwritten if no command is known to have
 * written it and it still holds its part of the pattern. A value read from there is undefined, and reported once used.
 */
package dev.lanewise.check.unwritten;
