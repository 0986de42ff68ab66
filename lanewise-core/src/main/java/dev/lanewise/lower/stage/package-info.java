/** What depends on the stage: its inputs, outputs and workgroup, and the instructions that only it has. */
package dev.lanewise.lower.stage;
