/**
 * Finds the lines behind a difference between two devices. It takes the backward slice of the differing store, through
 * data, control and memory, and ranks the subgroup operations, built-ins and well-known mistakes in it.
 */
package dev.lanewise.sweep.suspects;
