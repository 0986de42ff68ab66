/** The commands that copy, blit, clear and resolve images. They check their regions, and core's {@code transfer} does the work. */
package dev.lanewise.driver.transfer;
