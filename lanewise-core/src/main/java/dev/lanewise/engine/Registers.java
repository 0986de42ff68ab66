package dev.lanewise.engine;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives values their registers as the planner walks a program. Arrays are reused, so that they stay in the cache. */
final class Registers {
    private final Rates rates;
    private final Liveness liveness;
    private final Map<Value, Integer> assigned = new HashMap<>();
    private final Map<Input, Integer> inputs = new LinkedHashMap<>();
    private final List<Type> vectorTypes = new ArrayList<>();
    private final List<List<Integer>> free = new ArrayList<>();
    private final Map<Integer, List<Integer>> expiring = new HashMap<>();
    private long[] scalars = new long[64];
    private int scalarCount;
    private int position;

    Registers(Prepared prepared) {
        this.rates = prepared.rates();
        this.liveness = new Liveness(prepared);
        for (int type = Type.values().length; type > 0; type--) {
            free.add(new ArrayList<>());
        }
    }

    /** Moves on to the next node, in {@link Liveness}'s numbering, and frees what the last one finished with. */
    void advance() {
        List<Integer> expired = expiring.remove(position++);
        for (int n = 0; expired != null && n < expired.size(); n++) {
            free.get(vectorTypes.get(expired.get(n)).ordinal()).add(expired.get(n));
        }
    }

    int position() {
        return position;
    }

    Liveness liveness() {
        return liveness;
    }

    int of(Value value) {
        Integer register = assigned.get(value);
        if (register == null) {
            register = scalar(((Constant) value).bits());
            assigned.put(value, register);
        }
        return register;
    }

    int[] of(List<? extends Value> values) {
        int[] registers = new int[values.size()];
        for (int n = 0; n < registers.length; n++) {
            registers[n] = of(values.get(n));
        }
        return registers;
    }

    /** Assigns registers that no operand of the current node has. */
    int[] define(List<Temp> temps) {
        for (Temp temp : temps) {
            assigned.put(temp, take(temp.type(), rates.of(temp).perLane(), liveness.lastUse(temp)));
        }
        return of(temps);
    }

    /** Returns a register that is needed for the current node only. */
    int scratch(Type type, boolean perLane) {
        return take(type, perLane, position);
    }

    /** Assigns an input's own register, which the driver writes and nothing else does. */
    void input(Input input, Temp result) {
        Integer register = inputs.get(input);
        if (register == null) {
            register = rates.of(result).perLane() ? vector(result.type()) : scalar(0);
            inputs.put(input, register);
        }
        assigned.put(result, register);
    }

    private int take(Type type, boolean perLane, int until) {
        if (!perLane) {
            return scalar(0);
        }
        List<Integer> spare = free.get(type.ordinal());
        int register = spare.isEmpty() ? vector(type) : spare.removeLast();
        expiring.computeIfAbsent(until, _ -> new ArrayList<>()).add(register);
        return register;
    }

    private int vector(Type type) {
        vectorTypes.add(type);
        return vectorTypes.size() - 1;
    }

    private int scalar(long bits) {
        if (scalarCount == scalars.length) {
            scalars = Arrays.copyOf(scalars, 2 * scalarCount);
        }
        scalars[scalarCount] = bits;
        return ~scalarCount++;
    }

    List<Type> vectorTypes() {
        return vectorTypes;
    }

    long[] scalars() {
        return Arrays.copyOf(scalars, scalarCount);
    }

    Map<Input, Integer> inputs() {
        return inputs;
    }
}
