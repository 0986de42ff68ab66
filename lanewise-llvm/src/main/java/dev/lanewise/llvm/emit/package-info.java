/**
 * Turns an analysed program into LLVM's assembly language. One function takes the batch through its parts, with masks
 * and values in the frame; each region is a function that loops over chunks, with masks and values in registers.
 *
 * <p>Code never relies on a check that came before it: whatever its indices and in whichever lanes, an access stays
 * inside its memory. No instruction gives poison in a lane that is off.
 *
 * <p>A new {@link dev.lanewise.ir.Op} gets a case in {@code Arithmetic}, and any other operation one in {@code
 * Instructions}. Without it the program stays with the interpreter.
 */
package dev.lanewise.llvm.emit;
