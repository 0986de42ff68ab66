/**
 * Makes up the inputs that {@code check SHADER} was not given. They are spelt as ordinary options, so that a printed
 * command repeats the run. {@link dev.lanewise.cli.generate.InputGenerator} is the way in.
 */
package dev.lanewise.cli.generate;
