package dev.lanewise.check.bounds;

import dev.lanewise.check.Check;
import dev.lanewise.check.Command;
import dev.lanewise.check.InstrumentedShader;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;

/**
 * Finds indices past their arrays, and accesses past their buffers.
 *
 * @param robust whether the device makes accesses past the range of a descriptor harmless
 */
public record BoundsCheck(boolean robust) implements Check {
    public BoundsCheck() {
        this(false);
    }

    @Override
    public Check forCommand(Command command) {
        return new BoundsCheck(command.bindings().robustBuffers());
    }

    @Override
    public Program instrument(Program program, InstrumentedShader shader) {
        return new BoundsProbes(program, robust).rewrite(program);
    }

    /** Adds the test whether an access runs past the bytes that are bound. */
    public static Value outside(Builder out, Operation.Access access, Value handle, Value index) {
        Value bytes = out.value(new Operation.Size(), Type.I32, handle);
        Value starts =
                out.op(Op.IMAX_S, out.op(Op.ISUB, bytes, Constant.i32(access.width() - access.unit())), Constant.ZERO);
        return out.op(Op.ILE_U, out.op(Op.IDIV_U, starts, Constant.i32(access.unit())), index);
    }
}
