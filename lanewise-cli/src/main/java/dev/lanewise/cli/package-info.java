/** The entry point of the {@code lanewise} command, and its table of subcommands. */
package dev.lanewise.cli;
