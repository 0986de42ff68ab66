package dev.lanewise.llvm.analysis;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evaluates the integers and booleans that depend only on where a lane lies in its workgroup. */
public final class Patterns {
    private final Map<Value, int[]> values = new HashMap<>();
    private final int period;

    Patterns(Prepared prepared, BatchShape shape, int period) {
        this.period = period;
        for (Node node : prepared.prologue()) {
            Instruction instruction = (Instruction) node;
            Type type = instruction.result().type();
            int[] lanes = null;
            if (instruction.operation() instanceof Input input) {
                lanes = repeated(shape.patterns().get(input));
            } else if (instruction.operation() instanceof Op op && (type == Type.I32 || type == Type.BOOL)) {
                lanes = evaluate(op, instruction);
            }
            if (lanes != null && prepared.rates().of(instruction.result()).perLane()) {
                values.put(instruction.result(), lanes);
            }
        }
    }

    /** Returns after how many lanes every pattern repeats: a multiple of every chunk's width. */
    public int period() {
        return period;
    }

    /** Returns a value in each lane of a period, or null if it is not known. */
    public int @Nullable [] of(Value value) {
        return values.get(value);
    }

    /** Returns whether an instruction's result is known, so that it needs no code. */
    public boolean defines(Instruction instruction) {
        return instruction.results().size() == 1 && values.containsKey(instruction.result());
    }

    private int @Nullable [] repeated(int @Nullable [] pattern) {
        if (pattern == null) {
            return null;
        }
        int[] lanes = new int[period];
        for (int lane = 0; lane < period; lane++) {
            lanes[lane] = pattern[lane % pattern.length];
        }
        return lanes;
    }

    private int @Nullable [] evaluate(Op op, Instruction instruction) {
        int count = instruction.operands().size();
        int[][] operands = new int[3][];
        for (int n = 0; n < count; n++) {
            Value operand = instruction.operand(n);
            int[] lanes = values.get(operand);
            if (operand instanceof Constant constant && operand.type().width() == 4) {
                lanes = new int[period];
                Arrays.fill(lanes, constant.asInt());
            } else if (lanes == null) {
                return null;
            }
            operands[n] = lanes;
        }
        int[] a = operands[0];
        int[] b = operands[Math.min(1, count - 1)];
        int[] c = operands[count - 1];
        int[] result = new int[period];
        for (int lane = 0; lane < period; lane++) {
            result[lane] = (int) op.apply(a[lane], b[lane], c[lane]);
        }
        return result;
    }
}
