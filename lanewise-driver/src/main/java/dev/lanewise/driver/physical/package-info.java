/**
 * The instance and its one physical device. {@link dev.lanewise.driver.physical.Advertised} and {@link
 * dev.lanewise.driver.physical.DeviceProperties} say all that a program is told.
 */
package dev.lanewise.driver.physical;
