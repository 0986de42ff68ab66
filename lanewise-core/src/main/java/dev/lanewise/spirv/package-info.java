/**
 * Reads a SPIR-V binary into an indexed, immutable {@link dev.lanewise.spirv.SpirvModule}.
 *
 * <p>The reader checks only what it needs to build its indexes, so a module may still be invalid. Every accessor that
 * follows an id or takes an operand throws a {@link dev.lanewise.report.LanewiseException} where the module has none.
 */
package dev.lanewise.spirv;
