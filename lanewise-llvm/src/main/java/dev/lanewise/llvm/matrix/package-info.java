/**
 * Compiles the operations on cooperative matrices. Each distinct one is a function for one subgroup, which all its uses
 * call, so a shader with many tiles takes no longer to compile than one with few.
 */
package dev.lanewise.llvm.matrix;
