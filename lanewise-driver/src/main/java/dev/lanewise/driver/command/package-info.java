/**
 * Command buffers. A {@code vkCmd} function copies its arguments into a {@link dev.lanewise.driver.command.Command}; an
 * {@link dev.lanewise.driver.command.Execution} replays them in order on the device's thread, and only then looks at
 * descriptors and memory. Older functions are written in terms of the newest.
 */
package dev.lanewise.driver.command;
