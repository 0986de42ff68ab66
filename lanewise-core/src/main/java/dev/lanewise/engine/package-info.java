/**
 * Runs programs a batch at a time, in the interpreter or as machine code. A batch is whole subgroups side by side; a
 * value has an element per lane, and control flow is masks. A stage's driver makes a {@link dev.lanewise.engine.Plan}, and for each {@link
 * dev.lanewise.engine.Batch} fills in the inputs and runs it. {@link dev.lanewise.engine.WorkgroupProgram} is the driver
 * of the stages that have workgroups.
 */
package dev.lanewise.engine;
