/**
 * The second tier. A hot region is cut into kernels, each a hidden class of Vector API code that takes its vectors
 * through all of its operations in registers. Whatever a kernel cannot do stays with the interpreter, and so does any
 * run in which a kernel's assumptions fail, so the tiers always agree.
 */
package dev.lanewise.jit;
