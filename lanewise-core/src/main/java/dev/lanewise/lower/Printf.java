package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Value;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.VectorType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A call of {@code debugPrintfEXT}. Its operands are the scalars of all the arguments, in order; it has no results.
 *
 * @param arguments the type of each argument
 */
public record Printf(String format, List<Printf.Argument> arguments) implements Operation.External {
    /** The name of the extended instruction set. */
    static final String SET = "NonSemantic.DebugPrintf";

    /** A scalar, or a vector of {@code count} of them. */
    public record Argument(Shape.Scalar type, int count) {}

    @Override
    public Effect effect() {
        return Effect.WRITES;
    }

    /** Returns the text for one invocation, whose operands have these bits, in the form of {@link Constant#bits}. */
    public String text(long[] operands) {
        return new PrintfFormat(this, operands).text();
    }

    static void lower(Context context, SpirvInstruction in) {
        SpirvInstruction format = context.module().definition(in.operand(2));
        if (format.opcode() != SpvOpString) {
            throw context.invalid("has a format that is not an OpString");
        }
        List<Argument> arguments = new ArrayList<>();
        List<Value> operands = new ArrayList<>();
        for (int id : in.operands(3)) {
            TypeLayout layout = context.layouts().ofValue(id);
            TypeLayout scalar = layout.type() instanceof VectorType ? layout.element() : layout;
            Value[] values = context.values(id);
            if (!(scalar.shape() instanceof Shape.Scalar type) || !layout.holds(values)) {
                throw context.invalid("prints something that is neither a scalar nor a vector");
            }
            arguments.add(new Argument(type, values.length));
            Collections.addAll(operands, values);
        }
        context.spend(format.count() + operands.size());
        context.builder().values(new Printf(format.string(0), List.copyOf(arguments)), List.of(), operands);
    }
}
