/** Writes LLVM's assembly language. It knows nothing of shaders. */
package dev.lanewise.llvm.assembly;
