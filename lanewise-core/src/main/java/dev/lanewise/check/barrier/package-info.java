/**
 * Barrier divergence. Probes note which lanes arrive at each workgroup barrier, and the first to leave compare them with
 * the lanes that their workgroup started with. A probe at each branch that can lead round a barrier remembers where a
 * workgroup parted, which is the cause. It assumes maximal reconvergence: lanes that could meet at a barrier do.
 */
package dev.lanewise.check.barrier;
