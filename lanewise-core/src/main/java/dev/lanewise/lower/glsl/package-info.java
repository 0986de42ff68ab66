/** The extended instruction set GLSL.std.450. */
package dev.lanewise.lower.glsl;
