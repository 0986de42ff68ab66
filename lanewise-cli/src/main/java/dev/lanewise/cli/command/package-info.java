/** One class for each subcommand. */
package dev.lanewise.cli.command;
