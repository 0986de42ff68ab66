package dev.lanewise.sweep.suspects;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Evaluates arithmetic on an invocation's id, with the lanes of the device on which a shader passes. */
record IdArithmetic(LaneMap passing) {
    /** How many operations are evaluated for one value. */
    private static final int REACH = 24;

    /**
     * Returns whether a value made of the invocation's id is, on the passing device, the lane or the same throughout each
     * subgroup. Otherwise, as in {@code 8 * id % 32}, its number stands for something else.
     */
    boolean numbersLanes(Instruction in) {
        boolean isLane = true;
        boolean isPerSubgroup = true;
        for (int subgroup = 0; subgroup < passing.subgroups(); subgroup++) {
            Long first = valueIn(in.result(), passing.invocation(subgroup, 0));
            for (int lane = 0;
                    lane < passing.subgroupSize() && passing.invocation(subgroup, lane) != LaneMap.EMPTY;
                    lane++) {
                Long value = valueIn(in.result(), passing.invocation(subgroup, lane));
                if (value == null) {
                    return true;
                }
                isLane &= value == lane;
                isPerSubgroup &= value.equals(first);
            }
        }
        return isLane || isPerSubgroup;
    }

    /** Evaluates a value for one invocation of the first workgroup, or returns null if it is not arithmetic on its id. */
    private @Nullable Long valueIn(Value value, int localIndex) {
        return valueIn(value, localIndex, new HashMap<>());
    }

    private @Nullable Long valueIn(Value value, int localIndex, Map<Value, Long> known) {
        if (value instanceof Constant constant) {
            return constant.bits();
        }
        Instruction definition = ((Temp) value).definition();
        if (definition == null || known.containsKey(value) || known.size() > REACH) {
            return known.get(value);
        } else if (definition.operation() instanceof Input.BuiltIn input) {
            boolean flat = input.builtIn() == SpvBuiltInLocalInvocationIndex;
            return (long) (flat ? localIndex : passing.size().cell(localIndex).get(input.component()));
        }
        if (!(definition.operation() instanceof Op op)) {
            return null;
        }
        long[] bits = new long[3];
        known.put(value, 0L);
        for (int n = 0; n < definition.operands().size(); n++) {
            Long operand = valueIn(definition.operand(n), localIndex, known);
            if (operand == null) {
                return null;
            }
            bits[n] = operand;
        }
        known.put(value, op.apply(bits[0], bits[1], bits[2]));
        return known.get(value);
    }
}
