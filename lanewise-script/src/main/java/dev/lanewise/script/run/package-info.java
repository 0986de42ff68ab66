/**
 * Carries out a parsed script. {@link dev.lanewise.script.run.CompiledScript} prepares it once, and each run starts
 * from fresh buffers.
 */
package dev.lanewise.script.run;
