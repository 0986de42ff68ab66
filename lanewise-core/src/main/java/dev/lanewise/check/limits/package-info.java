/**
 * Device limits. {@link dev.lanewise.check.limits.Limit} is the one table of them, from which the driver also takes what it
 * advertises. The check adds no probe: it compares what a shader declares, and what a command binds, with a profile.
 * Only what the entry point uses counts.
 */
package dev.lanewise.check.limits;
