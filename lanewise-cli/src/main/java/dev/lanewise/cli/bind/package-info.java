/** Joins what the command line gives to what a shader declares: buffers, images, uniforms and push constants. */
package dev.lanewise.cli.bind;
