/** Follows one invocation through a run, line by line. */
package dev.lanewise.trace;
