/**
 * The bytes that the shaders of a dispatch or draw read and write, with their lines. Writes are traced as they happen.
 * A dispatch's reads are not, where they can be worked out later: they matter only if what is bound overlaps an access
 * that is not ordered, and then the part of the shader that computes addresses runs again.
 */
package dev.lanewise.check.footprint;
