/**
 * Undefined arithmetic. Lowering wraps each result that can be undefined in an {@link dev.lanewise.ir.UndefinedIf}, with its
 * condition as ordinary IR; this check makes those origins of undefined values, which are reported once they are used.
 */
package dev.lanewise.check.arithmetic;
