/**
 * Declarations that do not match what is bound or attached: images, colour attachments and vertex attributes. They are
 * compared as a stage begins. Only an element of a descriptor array needs a probe, as it counts once it is accessed.
 */
package dev.lanewise.check.interfaces;
