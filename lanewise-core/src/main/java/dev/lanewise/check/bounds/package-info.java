/**
 * Out-of-bounds accesses. Each index is compared, in ordinary IR, with the length of its own array, and each other
 * access to a buffer with the size of the range that is bound. An interval analysis drops the tests that cannot fail. It
 * assumes that lowering has left an {@code Index} note before every access whose index is not a constant in range.
 */
package dev.lanewise.check.bounds;
