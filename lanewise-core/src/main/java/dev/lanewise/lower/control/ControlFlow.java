package dev.lanewise.lower.control;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.memory.Pointer;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.PointerType;
import java.util.HashSet;
import java.util.Set;

/** Inlines calls, keeping count of how deep the constructs of all the functions nest. */
public final class ControlFlow {
    private final Context context;
    private final Set<Integer> active = new HashSet<>();
    private int depth;

    public ControlFlow(Context context) {
        this.context = context;
    }

    public void lowerEntryPoint() {
        SpirvFunction function = enter(context.entryPoint().functionId(), 0);
        new FunctionBody(context, this, function).lowerAsEntryPoint();
    }

    public void call(SpirvInstruction in) {
        SpirvFunction callee = enter(in.operand(0), in.count() - 1);
        for (int n = 0; n < callee.parameters().size(); n++) {
            pass(callee.parameters().get(n), in.operand(n + 1));
        }
        Value[] result = new FunctionBody(context, this, callee).lowerAsCall(in);
        context.define(in, result);
        active.remove(callee.id());
    }

    void descend() {
        if (depth++ > Limits.MAX_NESTING) {
            throw context.overLimit("the nesting of branches, loops and calls", Limits.MAX_NESTING + " levels");
        }
    }

    void ascend() {
        depth--;
    }

    private SpirvFunction enter(int id, int arguments) {
        SpirvFunction function = context.module().function(id);
        if (!active.add(id)) {
            throw context.invalid("is recursive, which Vulkan forbids");
        }
        if (function.blocks().isEmpty() || function.parameters().size() != arguments) {
            throw context.invalid("calls a function that has no body or takes other arguments");
        }
        return function;
    }

    /** A pointer to a compiler's temporary takes the parameter's name, which is the one that the author knows. */
    private void pass(SpirvInstruction parameter, int argument) {
        String name = context.module().name(parameter.resultId());
        boolean local = context.resultType(parameter) instanceof PointerType type
                && type.storageClass() == SpvStorageClassFunction;
        if (local
                && context.pointer(argument).base() instanceof Constant memory
                && context.module().name(argument).matches("param(\\.var\\..*)?")) {
            context.memories().passes(memory.asInt(), name, context.originOf(parameter));
        }
        if (local && !name.isEmpty()) {
            Pointer pointer = context.pointer(argument);
            context.define(parameter, pointer.part(pointer.layout(), 0, name, 0));
        } else {
            context.alias(parameter, argument);
        }
    }
}
