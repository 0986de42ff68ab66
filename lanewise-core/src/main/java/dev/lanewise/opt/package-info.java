/** Passes over the IR. {@link dev.lanewise.opt.Optimizer} puts them in order. None changes what a program computes. */
package dev.lanewise.opt;
