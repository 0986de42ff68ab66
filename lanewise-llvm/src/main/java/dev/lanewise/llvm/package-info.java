/** The {@link dev.lanewise.backend.Backend} that compiles programs with LLVM. */
package dev.lanewise.llvm;
