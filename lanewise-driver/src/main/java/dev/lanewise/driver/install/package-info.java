/** Puts on disk what the Vulkan loader needs in order to find and start the driver. Nothing here runs inside a program. */
package dev.lanewise.driver.install;
