/** Image instructions. */
package dev.lanewise.lower.image;
