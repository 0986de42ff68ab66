/**
 * The choices of a device that the engine knows nothing of, as rewrites of a lowered shader: what is done to floats, weak
 * reconvergence, and helpers that are not launched. Each keeps within what the shader's decorations and modes allow.
 */
package dev.lanewise.pipeline.emulation;
