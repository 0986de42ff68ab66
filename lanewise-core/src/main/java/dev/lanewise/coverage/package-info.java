/** Counts how often each line of a shader runs. */
package dev.lanewise.coverage;
