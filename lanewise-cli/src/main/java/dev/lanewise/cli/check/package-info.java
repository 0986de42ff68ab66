/** What {@code check}, {@code --check} and {@code --trace} run and show. */
package dev.lanewise.cli.check;
