/** Descriptor sets: their layouts, their contents, and every way of updating them. */
package dev.lanewise.driver.descriptor;
