/**
 * Task, mesh and cluster culling shaders, and the rules that they must keep as they run.
 *
 * <p>The workgroups of a task or mesh stage are lined up in drawing order, across the tasks that launched them, and
 * dispatched a {@code Chunk} at a time as a row of compute workgroups. So memory is bounded, and a batch is full even
 * where each task launches little. What a workgroup knows of its place is supplied by this package, not by the engine.
 */
package dev.lanewise.mesh;
