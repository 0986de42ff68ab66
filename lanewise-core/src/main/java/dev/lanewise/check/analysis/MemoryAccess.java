package dev.lanewise.check.analysis;

import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import java.util.List;

/**
 * A load, store or atomic, of memory or of a texel, as the analyses see it.
 *
 * @param variable the index of the memory; for an image, the number of memories plus the resource's index; or {@link #UNKNOWN}
 * @param op for a plain access, {@code LOAD} or {@code STORE}
 * @param coherence for an atomic, its scope
 */
public record MemoryAccess(
        Instruction instruction, int variable, AtomicOp op, boolean atomic, Coherence coherence, int semantics) {
    /** The variable of a handle that is chosen as the shader runs. */
    public static final int UNKNOWN = -1;

    public boolean isTexel() {
        return instruction.operation() instanceof ImageOperation;
    }

    /** Returns the operands that say where it goes. */
    public List<Value> address() {
        return instruction.operands().subList(0, isTexel() ? ImageOperation.Access.VALUE : 2);
    }

    /** Returns what it stores, or combines with memory. */
    public Value operand() {
        return instruction.operand(address().size());
    }

    public Value comparator() {
        return instruction.operand(address().size() + 1);
    }

    /** Returns whether it can change memory. Before atomic loads, GLSL had to spell one as an operation that cannot. */
    public boolean writes() {
        return switch (op) {
            case LOAD -> false;
            case ADD, OR, XOR, UMAX -> !operandIs(0);
            case AND, UMIN -> !operandIs(-1);
            case COMPARE_EXCHANGE -> !operand().equals(comparator());
            default -> true;
        };
    }

    private boolean operandIs(long bits) {
        return operand() instanceof Constant constant && constant.bits() == bits;
    }

    /** Returns its bytes, or 0 for a texel. */
    public int width() {
        return instruction.operation() instanceof Operation.Access access ? access.width() : 0;
    }
}
