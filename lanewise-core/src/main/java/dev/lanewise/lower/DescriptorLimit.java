package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.memory.Pointer;

/**
 * Stands where lanes have chosen a descriptor past those that a handle can number. The run is refused if that many are
 * bound; otherwise the index is simply out of bounds. Operand 0 is the handle of the array's first element.
 *
 * @param image whether that handle numbers a resource rather than a memory
 */
public record DescriptorLimit(boolean image) implements Operation.External {
    @Override
    public Effect effect() {
        return Effect.WRITES;
    }

    @Override
    public boolean rare() {
        return true;
    }

    public static void guard(Context context, Pointer array, Value index) {
        Value past = context.op(Op.ILE_S, Constant.i32(Limits.MAX_DESCRIPTORS), index);
        DescriptorLimit limit = new DescriptorLimit(array.storageClass() == SpvStorageClassUniformConstant);
        if (!past.equals(Constant.FALSE)) {
            context.builder().branch(past, () -> context.builder().effect(limit, array.base()), () -> {});
        }
    }
}
