/**
 * Undefined values, in the manner of MemorySanitizer. Each value that may be undefined gets a shadow, computed beside it
 * in ordinary IR: the number of its origin, and where needed the undefined bits. Private and shared variables get shadow
 * memory. A shadow is tested only where the value decides a branch or an address, or leaves the shader. Other checks
 * add origins of their own through {@link dev.lanewise.check.undefined.UndefinedResult}. It assumes that buffers and
 * images hold defined values, unless such a check says otherwise.
 */
package dev.lanewise.check.undefined;
