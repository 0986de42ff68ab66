/**
 * Decides which programs are worth compiling, and has the {@link dev.lanewise.backend.Backend} compile them while the
 * interpreter goes on. Without a backend, or for a program that it refuses, the interpreter does all the work.
 */
package dev.lanewise.jit;
