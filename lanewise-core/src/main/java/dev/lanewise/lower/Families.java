package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.lower.image.Images;
import dev.lanewise.lower.memory.AccessChains;
import dev.lanewise.lower.memory.Atomics;
import dev.lanewise.lower.memory.Barriers;
import dev.lanewise.lower.memory.LoadsAndStores;
import dev.lanewise.lower.memory.PointerComparisons;
import dev.lanewise.lower.number.BitFields;
import dev.lanewise.lower.number.Comparisons;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.FloatArithmetic;
import dev.lanewise.lower.number.IntegerArithmetic;
import dev.lanewise.lower.number.Matrices;
import dev.lanewise.lower.number.WideArithmetic;
import dev.lanewise.lower.stage.Derivatives;
import dev.lanewise.lower.stage.FragmentInstructions;
import dev.lanewise.lower.stage.MeshInstructions;
import dev.lanewise.lower.subgroup.Ballots;
import dev.lanewise.lower.subgroup.SubgroupOperations;
import dev.lanewise.spirv.Names;
import dev.lanewise.spirv.SpirvInstruction;

/** The table of instruction families. */
public final class Families {
    private Families() {}

    /**
     * Lowers one instruction that is not control flow, or the effect of one that ends an invocation. A family returns
     * whether the instruction was its own. The common ones come first, so that a shader loads only the classes that it
     * needs; a family that takes over some cases of another must come before it.
     */
    public static void lower(Context context, SpirvInstruction in) {
        boolean done = context.matrices().lower(in)
                || AccessChains.lower(context, in)
                || (context.entryPoint().model() == SpvExecutionModelFragment
                        && FragmentInstructions.lower(context, in))
                || LoadsAndStores.lower(context, in)
                || Composites.lower(context, in)
                || IntegerArithmetic.lower(context, in)
                || Comparisons.lower(context, in)
                || FloatArithmetic.lower(context, in)
                || Conversions.lower(context, in)
                || Barriers.lower(context, in)
                || ExtendedSets.lower(context, in)
                || Matrices.lower(context, in)
                || Atomics.lower(context, in)
                || Images.lower(context, in)
                || BitFields.lower(context, in)
                || SubgroupOperations.lower(context, in)
                || Ballots.lower(context, in)
                || Derivatives.lower(context, in)
                || WideArithmetic.lower(context, in)
                || PointerComparisons.lower(context, in)
                || MeshInstructions.lower(context, in)
                || Clocks.lower(context, in);
        if (!done) {
            throw context.unsupported(Names.OPCODE.of(in.opcode()));
        }
    }
}
