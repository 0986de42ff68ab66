/**
 * Runs a {@link dev.lanewise.sweep.Subject} on many devices with every check on, and explains what differs.
 *
 * <p>{@code DeviceGrid} picks the devices, {@code Trials} runs and judges them, and {@code Reduction} finds the axes that
 * part passing from failing ones. For each, {@code FirstStore} finds where two such devices first leave different memory,
 * {@code Slice} what that store depends on, and {@code Suspects} the subgroup operations and built-ins among that.
 */
package dev.lanewise.sweep;
