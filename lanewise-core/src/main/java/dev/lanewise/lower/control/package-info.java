/** Turns structured blocks into a tree, and inlines calls. */
package dev.lanewise.lower.control;
