package dev.lanewise.check.race;

import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;

/**
 * The means by which a program's invocations may order their accesses.
 *
 * @param fences whether anything but a workgroup barrier on shared memory orders accesses, which takes state per lane
 * @param publishes whether some barrier or atomic makes accesses available or visible
 * @param classes the classes of storage that it writes, as bits
 */
record Synchronization(boolean vulkanModel, boolean fences, boolean publishes, int classes) {
    static Synchronization of(Program program, MemoryAccesses accesses, boolean vulkanModel) {
        boolean fences = false;
        boolean publishes = false;
        int classes = 0;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            MemoryAccess access = accesses.of(instruction);
            if (instruction.operation() instanceof Operation.Barrier barrier) {
                fences |= !Scope.isWorkgroupBarrier(instruction)
                        || MemorySemantics.classes(barrier.semantics()) != 1 << MemorySemantics.SHARED;
                publishes |= MemorySemantics.publishes(barrier.semantics());
            } else if (access != null && !accesses.isPrivate(access)) {
                fences |= MemorySemantics.releases(access.semantics());
                publishes |= MemorySemantics.publishes(access.semantics());
                classes |= access.writes() ? accesses.classes(access) : 0;
            }
        }
        return new Synchronization(vulkanModel, fences, publishes, classes);
    }
}
