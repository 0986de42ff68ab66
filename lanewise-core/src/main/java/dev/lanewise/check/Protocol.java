package dev.lanewise.check;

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
record Protocol(boolean vulkanModel, boolean fences, boolean publishes, int classes) {
    static Protocol of(Program program, Accesses accesses, boolean vulkanModel) {
        boolean fences = false;
        boolean publishes = false;
        int classes = 0;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            Access access = accesses.of(instruction);
            if (instruction.operation() instanceof Operation.Barrier barrier) {
                fences |= !BarrierProbes.isWorkgroupBarrier(instruction)
                        || Semantics.classes(barrier.semantics()) != 1 << Semantics.SHARED;
                publishes |= Semantics.publishes(barrier.semantics());
            } else if (access != null && !accesses.isPrivate(access)) {
                fences |= Semantics.releases(access.semantics());
                publishes |= Semantics.publishes(access.semantics());
                classes |= access.writes() ? accesses.classes(access) : 0;
            }
        }
        return new Protocol(vulkanModel, fences, publishes, classes);
    }
}
