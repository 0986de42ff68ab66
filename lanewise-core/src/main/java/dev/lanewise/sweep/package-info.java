/**
 * Runs a subject on many devices with every check on, and explains what differs.
 *
 * <p>The subject is a {@link dev.lanewise.sweep.Subject} in this process, or a {@link dev.lanewise.sweep.ProcessSubject}
 * in another; a {@code Runner} hides which. {@code grid} picks the devices, {@code DeviceRuns} runs and judges them, and
 * {@code AxisIsolation} finds the axes that part passing from failing ones. For each, {@code Blame} asks {@code stores}
 * where two such devices first leave different memory, and {@code suspects} which lines that store depends on.
 *
 * <p>It assumes that a run repeats: the same device gives the same result.
 */
package dev.lanewise.sweep;
