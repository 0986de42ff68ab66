package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Transcendentals;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.List;

/**
 * Leaves the engine fewer cases. Afterwards inputs are the target's, every load is of at most one word, as an {@code I32} or an
 * {@code F32}, every store is of an {@code I32}, and the common transcendental functions are arithmetic.
 */
final class Legalization extends Rewriter {
    private final Target target;

    Legalization(Target target) {
        this.target = target;
    }

    @Override
    protected void instruction(Instruction instruction) {
        List<Value> operands = map(instruction.operands());
        Operation operation = instruction.operation();
        Value expanded = operation instanceof Op op ? Transcendentals.expand(out, op, operands) : null;
        if (expanded != null) {
            bind(instruction.result(), expanded);
        } else if (operation instanceof Input input) {
            bind(
                    instruction.result(),
                    target.input(out, input, instruction.result().type()));
        } else if (operation instanceof Operation.Load load) {
            bind(instruction.result(), load(load, instruction.result().type(), operands.get(0), operands.get(1)));
        } else if (operation instanceof Operation.Store store) {
            store(store, operands.get(0), operands.get(1), operands.get(2));
        } else {
            copy(instruction, operands);
        }
    }

    private Value load(Operation.Load load, Type type, Value handle, Value index) {
        if (load.width() < 4) {
            return out.value(load, Type.I32, handle, index);
        }
        Operation.Load word = new Operation.Load(4, load.coherence());
        Value bits = out.value(word, type == Type.F32 ? type : Type.I32, handle, index);
        if (load.width() == 8) {
            bits = out.op(Op.LPACK, bits, out.value(word, Type.I32, handle, following(index)));
        }
        return switch (type) {
            case BOOL -> out.op(Op.INE, bits, Constant.ZERO);
            case F64 -> out.op(Op.BITS_TO_D, bits);
            case I32, I64, F32 -> bits;
        };
    }

    private void store(Operation.Store store, Value handle, Value index, Value value) {
        Value bits = switch (value.type()) {
            case BOOL -> out.select(value, Constant.i32(1), Constant.ZERO);
            case F32 -> out.op(Op.F_TO_BITS, value);
            case F64 -> out.op(Op.D_TO_BITS, value);
            case I32, I64 -> value;
        };
        if (store.width() < 8) {
            out.effect(store, handle, index, bits);
            return;
        }
        Operation.Store word = new Operation.Store(4, store.coherence());
        out.effect(word, handle, index, out.op(Op.LLOW, bits));
        out.effect(word, handle, following(index), out.op(Op.LHIGH, bits));
    }

    private Value following(Value index) {
        return out.op(Op.IADD, index, Constant.i32(1));
    }
}
