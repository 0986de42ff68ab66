package dev.lanewise.lower.memory;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.ArrayList;
import java.util.List;

/** Gives variables their initial values. */
final class Initializers {
    /** Larger private variables are zeroed by a loop. */
    private static final int MAX_UNROLLED_WORDS = 256;

    private Initializers() {}

    static void apply(Context context, Pointer variable, int initializer) {
        SpirvInstruction source = context.module().definition(initializer);
        boolean zero = source.opcode() == SpvOpConstantNull;
        int words = (int) ((variable.layout().size() + 3) / 4);
        if (source.opcode() == SpvOpVariable && context.variables().isLazy(source) && source.count() > 1) {
            throw context.unsupported("an initializer that points to a variable with an initializer");
        }
        if (variable.perWorkgroup(context)) {
            if (!zero) {
                throw context.unsupported("an initializer other than zero for memory that a workgroup shares");
            }
            Value first = context.builtIn(SpvBuiltInLocalInvocationIndex, 0);
            int invocations = (int) context.variables().workgroup().size().volume();
            clear(context, variable.base(), first, invocations, words, new Coherence(SpvScopeWorkgroup, true, false));
            int semantics = SpvMemorySemanticsAcquireReleaseMask | Barriers.storageSemantics(variable.storageClass());
            context.builder().effect(new Operation.Barrier(SpvScopeWorkgroup, SpvScopeWorkgroup, semantics));
        } else if (zero && words > MAX_UNROLLED_WORDS) {
            clear(context, variable.base(), Constant.ZERO, 1, words, Coherence.PLAIN);
        } else if (variable.storageClass() == SpvStorageClassInput) {
            throw context.invalid("is an input with an initializer");
        } else {
            LoadsAndStores.assign(context, variable, context.values(initializer), Coherence.PLAIN);
        }
    }

    /** Zeroes every {@code step}th word from {@code first}. */
    private static void clear(Context context, Value handle, Value first, int step, int words, Coherence coherence) {
        Builder builder = context.builder();
        Label done = new Label();
        Temp word = new Temp(Type.I32);
        List<Value> next = new ArrayList<>();
        List<Node> body = builder.nested(() -> {
            builder.branch(builder.op(Op.ILT_U, word, Constant.i32(words)), () -> {}, () -> builder.jump(done));
            builder.effect(new Operation.Store(4, coherence), handle, word, Constant.ZERO);
            next.add(builder.op(Op.IADD, word, Constant.i32(step)));
        });
        builder.block(
                done, () -> builder.add(new Node.Loop(List.of(word), List.of(first), body, next, builder.origin())));
    }
}
