/** Shaders made ready to run: lowered once, bound, watched by checks if asked, and dispatched on any device. */
package dev.lanewise.pipeline;
