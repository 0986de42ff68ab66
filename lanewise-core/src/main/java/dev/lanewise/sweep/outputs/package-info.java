/** Compares what two runs leave in their buffers and images, in the shader's own types and within a tolerance. */
package dev.lanewise.sweep.outputs;
