package dev.lanewise.sweep.suspects;

import dev.lanewise.device.Device;
import dev.lanewise.sweep.grid.Axis;

/**
 * Two devices that differ in one axis, of which one fails.
 *
 * @param nature the axis whose usual mistakes apply, which is not always the one that was changed
 * @param races whether the failing device has a data race
 */
public record Contrast(Axis axis, Axis nature, Device failing, Device passing, boolean races) {}
