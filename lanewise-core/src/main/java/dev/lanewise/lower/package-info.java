/**
 * Turns one entry point of a SPIR-V module into an {@link dev.lanewise.ir.Program}. Start at {@link
 * dev.lanewise.lower.Lowering}.
 *
 * <p>{@code ControlFlow} walks the blocks, inlining calls, and hands every other instruction to {@code Families}, the
 * table of instruction families, which lie in the packages below this one.
 * A family reads its operands from the {@code Context} and defines its result there.
 * A value is the array of its scalars, in the order of its {@code TypeLayout}; a pointer stays a {@code Pointer}, whose
 * indices are only multiplied out at an access.
 *
 * <p>Lowering does not optimise, and does not assume that the module is valid: what it emits is well typed and keeps
 * the IR's rules, or it throws a {@link dev.lanewise.report.LanewiseException}.
 */
package dev.lanewise.lower;
