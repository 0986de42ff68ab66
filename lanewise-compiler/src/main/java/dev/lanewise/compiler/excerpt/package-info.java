/** Findings as a compiler prints them, with excerpts of the source. */
package dev.lanewise.compiler.excerpt;
