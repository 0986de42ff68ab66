/** One shader with the buffers and images that the command line gives it, as {@code run} and {@code check} need it. */
package dev.lanewise.cli.run;
