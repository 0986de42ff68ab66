/**
 * Operands that must be dynamically uniform, which lowering notes with {@link dev.lanewise.ir.Operation.Uniform}. Each is
 * compared with that of the subgroup's first lane by ordinary subgroup operations, and only a subgroup in which they differ
 * reaches the probe. Helper invocations are not held to the rules.
 */
package dev.lanewise.check.uniformity;
