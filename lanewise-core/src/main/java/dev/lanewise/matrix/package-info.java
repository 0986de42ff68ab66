/** Interprets the operations on whole cooperative matrices. */
package dev.lanewise.matrix;
