/**
 * Chooses the devices of a sweep. Each shader is reduced to a {@link dev.lanewise.sweep.grid.ShaderSummary} of what it can
 * observe, and devices on which all summaries observe the same are run once.
 */
package dev.lanewise.sweep.grid;
