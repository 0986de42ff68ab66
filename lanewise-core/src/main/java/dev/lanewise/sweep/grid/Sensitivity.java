package dev.lanewise.sweep.grid;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupEqMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupGeMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupGtMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLeMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLtMask;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;

import dev.lanewise.device.Precision;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.FragmentOperation;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.lower.Lowered;
import dev.lanewise.pipeline.emulation.Emulation;
import dev.lanewise.pipeline.emulation.FloatEmulation;
import dev.lanewise.pipeline.emulation.WeakReconvergence;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A part of the device that a shader's results may depend on. */
public enum Sensitivity {
    /** Which invocations share a subgroup. */
    SUBGROUPS,
    /** It has quad operations, which devices with fewer than four lanes lack. */
    QUADS,
    /** It has subgroup operations from which a device may leave helpers out. */
    HELPERS,
    DISCARD,
    /** It has cooperative matrices. */
    MATRICES,
    /** It multiplies such matrices into one of more than 8 rows or columns. */
    LARGE_MATRICES,
    /** Invocations may see each other's writes without a race, so the order in which they run can show. */
    ORDER,
    /** It has subgroup operations, and nothing that makes a device launch helpers. */
    ABSENT_HELPERS,
    RECONVERGENCE,
    MEDIUMP,
    FLUSH,
    FUSED,
    UNFUSED,
    FORMULA;

    /** Returns the sensitivity to a precision other than the full one. */
    static Sensitivity to(Precision precision) {
        return valueOf(precision.name());
    }

    private static final Set<Integer> SUBGROUP_BUILT_INS = Set.of(
            SpvBuiltInSubgroupSize,
            SpvBuiltInNumSubgroups,
            SpvBuiltInSubgroupId,
            SpvBuiltInSubgroupLocalInvocationId,
            SpvBuiltInSubgroupEqMask,
            SpvBuiltInSubgroupGeMask,
            SpvBuiltInSubgroupGtMask,
            SpvBuiltInSubgroupLeMask,
            SpvBuiltInSubgroupLtMask);

    static Set<Sensitivity> of(Lowered shader) {
        Set<Sensitivity> found = EnumSet.noneOf(Sensitivity.class);
        if (shader.builtIns().stream().anyMatch(SUBGROUP_BUILT_INS::contains)) {
            found.add(SUBGROUPS);
        }
        if (shader.hasMatrices()) {
            found.addAll(Set.of(SUBGROUPS, MATRICES));
        }
        Program program = shader.program();
        for (Instruction in : Nodes.instructions(program.body())) {
            found.addAll(
                    switch (in.operation()) {
                        case Subgroup operation -> Set.of(SUBGROUPS, isQuad(operation) ? QUADS : HELPERS);
                        case Operation.Barrier barrier
                        when barrier.executionScope() == SpvScopeSubgroup
                                || barrier.memoryScope() == SpvScopeSubgroup -> Set.of(SUBGROUPS);
                        case Operation.Atomic atomic -> ofAccess(true, atomic.scope());
                        case ImageOperation.Atomic atomic -> ofAccess(true, atomic.scope());
                        case Operation.Load load -> ofAccess(load.coherence(), program.memoryOf(in.operand(0)));
                        case Operation.Store store -> ofAccess(store.coherence(), program.memoryOf(in.operand(0)));
                        case MatrixOperation.MultiplyAdd product
                        when Math.max(product.c().rows(), product.c().columns()) > 8 -> Set.of(LARGE_MATRICES);

                        // The rule for descriptors holds within each subgroup.
                        case Operation.Uniform note
                        when note.rule() != Operation.Uniform.Rule.PUSH_CONSTANT_INDEX -> Set.of(SUBGROUPS);
                        case FragmentOperation.Kill _ -> Set.of(DISCARD);
                        default -> Set.<Sensitivity>of();
                    });
        }
        if ((found.contains(HELPERS) || found.contains(QUADS)) && Emulation.mayLackHelpers(shader)) {
            found.add(ABSENT_HELPERS);
        }
        if (WeakReconvergence.affects(shader)) {
            found.add(RECONVERGENCE);
        }
        for (Precision precision : Precision.values()) {
            if (!FloatEmulation.lines(shader, precision).isEmpty()) {
                found.add(to(precision));
            }
        }
        return found;
    }

    public static boolean isQuad(Subgroup operation) {
        return (operation instanceof Subgroup.Shuffle shuffle && shuffle.quad())
                || (operation instanceof Subgroup.Combine combine && combine.quad());
    }

    private static Set<Sensitivity> ofAccess(Coherence coherence, @Nullable Memory memory) {
        boolean shared = memory != null && memory.perWorkgroup();
        return ofAccess(
                coherence.isVolatile() || (!shared && coherence.scope() != Coherence.NO_SCOPE), coherence.scope());
    }

    private static Set<Sensitivity> ofAccess(boolean seesOthers, int scope) {
        Set<Sensitivity> found = seesOthers ? EnumSet.of(ORDER) : EnumSet.noneOf(Sensitivity.class);
        if (scope == SpvScopeSubgroup) {
            found.add(SUBGROUPS);
        }
        return found;
    }
}
