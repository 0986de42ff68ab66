package dev.lanewise.sweep;

import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.lower.Lowered;
import org.jspecify.annotations.Nullable;

/** What a shader can notice of the device that runs it. */
final class Senses {
    /** Its results may depend on which invocations share a subgroup. */
    boolean subgroups;

    boolean quads;
    /** It has subgroup operations from which a device may leave helpers out. */
    boolean helpers;

    boolean discard;
    /** Invocations may see each other's writes without a race, so the order in which they run can show. */
    boolean order;

    Senses(Lowered shader) {
        subgroups = shader.builtIns().stream().anyMatch(builtIn -> BuiltInRead.nameOf(builtIn) != null);
        for (Instruction instruction : Nodes.instructions(shader.program().body())) {
            switch (instruction.operation()) {
                case Subgroup operation -> {
                    subgroups = true;
                    quads |= isQuad(operation);
                    helpers |= !isQuad(operation);
                }
                case Operation.Barrier barrier ->
                    subgroups |=
                            barrier.executionScope() == SpvScopeSubgroup || barrier.memoryScope() == SpvScopeSubgroup;
                case Operation.Atomic atomic -> atomic(atomic.scope());
                case ImageOperation.Atomic atomic -> atomic(atomic.scope());
                case Operation.Load load ->
                    access(load.coherence(), shader.program().memoryOf(instruction.operand(0)));
                case Operation.Store store ->
                    access(store.coherence(), shader.program().memoryOf(instruction.operand(0)));
                case FragmentOperation.Kill _ -> discard = true;
                default -> {}
            }
        }
    }

    static boolean isQuad(Subgroup operation) {
        return (operation instanceof Subgroup.Shuffle shuffle && shuffle.quad())
                || (operation instanceof Subgroup.Combine combine && combine.quad());
    }

    private void atomic(int scope) {
        order = true;
        subgroups |= scope == SpvScopeSubgroup;
    }

    private void access(Coherence coherence, @Nullable Memory memory) {
        boolean shared = memory != null && memory.perWorkgroup();
        order |= coherence.isVolatile() || (!shared && coherence.scope() != Coherence.NO_SCOPE);
        subgroups |= coherence.scope() == SpvScopeSubgroup;
    }
}
