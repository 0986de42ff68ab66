/**
 * Runs programs a batch at a time. A batch is whole subgroups side by side; a value is an array with an element per
 * lane, and control flow is masks. A stage's driver makes a {@code Plan}, and for each batch fills
 * in the inputs and runs it.
 */
package dev.lanewise.engine;
