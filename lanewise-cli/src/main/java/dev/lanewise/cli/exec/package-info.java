/**
 * Runs Vulkan programs on the driver. Options reach the program's processes in an environment variable, and each process
 * writes a journal that the command reads, so nothing is lost when one crashes.
 */
package dev.lanewise.cli.exec;
