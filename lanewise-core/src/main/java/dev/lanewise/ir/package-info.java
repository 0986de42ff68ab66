/**
 * The form in which shaders are optimised, checked and run.
 *
 * <p>A {@link dev.lanewise.ir.Program} is one entry point with every call inlined and every composite split into
 * scalars. Later code may assume these rules:
 *
 * <ul>
 *   <li><b>Five types.</b> An 8 or 16-bit integer is held zero-extended in an {@code I32}, and a half float as its bits
 *       in one; lowering spells out the widening and narrowing. A pointer is a handle and an offset, see {@link
 *       dev.lanewise.ir.Memory}.
 *   <li><b>Single assignment.</b> A {@link dev.lanewise.ir.Temp} has one definition, which dominates its uses. One
 *       defined in a loop leaves it only as an argument of a jump, or through memory, because the lanes that are still
 *       looping overwrite it.
 *   <li><b>Control flow is a tree</b> of {@link dev.lanewise.ir.Node}s. Lanes that part at an {@code If} or a {@code
 *       Jump} meet again right after the node that encloses them, which is maximal reconvergence. Nothing follows a
 *       {@code Jump} or an {@code Exit} in its list.
 *   <li><b>Pure operations are total.</b> They never trap, so they may be computed for lanes that are off, and moved.
 *   <li><b>Variables start as memory.</b> Lowering may put any local, phi or return value in a private memory; the
 *       optimiser turns into values those that are only accessed at constant places.
 * </ul>
 */
package dev.lanewise.ir;
