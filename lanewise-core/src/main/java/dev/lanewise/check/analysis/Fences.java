package dev.lanewise.check.analysis;

import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;

/**
 * What the barriers and atomics of a program can order.
 *
 * @param released the {@linkplain MemorySemantics classes} that anything releases, as bits
 * @param handOver whether an atomic may carry a release that no barrier has carried to the whole workgroup
 * @param partial whether some control barrier does less for shared memory than {@link #separates}
 * @param sharedIsCoherent whether a write to shared memory is visible to every access that it happens before
 */
public record Fences(boolean vulkanModel, int released, boolean handOver, boolean partial, boolean sharedIsCoherent) {
    private static final int SHARED = 1 << MemorySemantics.SHARED;

    public static Fences of(Program program, MemoryAccesses accesses, boolean vulkanModel) {
        int released = 0;
        boolean handOver = false;
        boolean partial = false;
        boolean nonPrivate = true;
        boolean eachAccess = true;
        boolean eachFence = true;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            MemoryAccess access = accesses.of(instruction);
            if (instruction.operation() instanceof Operation.Barrier barrier) {
                int classes = MemorySemantics.classes(barrier.semantics());
                boolean full = isFull(barrier, vulkanModel);
                released |= classes;
                eachFence &= publishesShared(barrier.semantics());
                handOver |= !full || classes != SHARED;
                partial |= !full && barrier.executionScope() != Operation.Barrier.NO_SCOPE;
            } else if (access != null && !accesses.isPrivate(access)) {
                if (MemorySemantics.releases(access.semantics())) {
                    released |= MemorySemantics.classes(access.semantics());
                    handOver = true;
                }
                eachFence &= publishesShared(access.semantics());
                Coherence own = coherence(access, accesses);
                nonPrivate &= !accesses.isShared(access) || own.nonPrivate();
                eachAccess &= !accesses.isShared(access) || Scope.of(own.scope()) >= Scope.WORKGROUP;
            }
        }
        return new Fences(
                vulkanModel, released, handOver, partial, !vulkanModel || (nonPrivate && (eachAccess || eachFence)));
    }

    /** Returns an access's coherence. A task's payload and a mesh's outputs cannot declare theirs. */
    public static Coherence coherence(MemoryAccess access, MemoryAccesses accesses) {
        Memory memory = accesses.memory(access);
        return !access.atomic() && memory != null && memory.space() == Memory.Simple.WORKGROUP_INTERFACE
                ? new Coherence(SpvScopeWorkgroup, true, false)
                : access.coherence();
    }

    /** Returns whether semantics make available what they release of shared memory, and visible what they acquire. */
    private static boolean publishesShared(int semantics) {
        return (MemorySemantics.classes(semantics) & SHARED) == 0
                || (MemorySemantics.releases(semantics) == MemorySemantics.makesAvailable(semantics)
                        && MemorySemantics.acquires(semantics) == MemorySemantics.makesVisible(semantics));
    }

    private static boolean isFull(Operation.Barrier barrier, boolean vulkanModel) {
        int semantics = barrier.semantics();
        return Scope.of(barrier.executionScope()) >= Scope.WORKGROUP
                && Scope.of(barrier.memoryScope()) >= Scope.WORKGROUP
                && (MemorySemantics.classes(semantics) & SHARED) != 0
                && (!vulkanModel || (MemorySemantics.releases(semantics) && MemorySemantics.acquires(semantics)));
    }

    /** Returns whether an instruction orders all of a workgroup's accesses to shared memory before it with all after it. */
    public boolean separates(Instruction instruction) {
        return sharedIsCoherent
                && instruction.operation() instanceof Operation.Barrier barrier
                && isFull(barrier, vulkanModel);
    }

    /** Returns whether, but for atomics, nothing orders accesses in these classes other than barriers that {@link #separates}. */
    public boolean onlySeparate(int classes) {
        return !partial && sharedIsCoherent && (released & classes & ~SHARED) == 0;
    }
}
