package dev.lanewise.llvm.emit;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Accesses whose indices are a constant apart, such as those for the components of a vector, and which can happen at
 * once: loads where the first of them stands, and stores where the last does.
 *
 * @param offsets each member's index less that of the first
 */
record AccessGroup(List<Instruction> members, int[] offsets) {
    /** How many instructions ahead to look for another member. */
    private static final int REACH = 64;

    /** The most bytes that a group covers in one lane. */
    private static final int SPAN = 16;

    static AccessGroup of(Instruction access) {
        return new AccessGroup(List.of(access), new int[1]);
    }

    /** Returns the group that starts with an access in a list, without those that other groups have taken. */
    static AccessGroup at(List<Node> nodes, int at, Set<Instruction> taken) {
        Instruction first = (Instruction) nodes.get(at);
        Operation.Access access = (Operation.Access) first.operation();
        if (!isPlain(access)) {
            return of(first);
        }
        List<Instruction> members = new ArrayList<>(List.of(first));
        List<Integer> offsets = new ArrayList<>(List.of(0));
        long low = 0;
        long high = 0;
        for (int n = at + 1, end = at + REACH;
                n < Math.min(end, nodes.size()) && nodes.get(n) instanceof Instruction next;
                n++) {
            if (!taken.contains(next) && isBeside(first, next)) {
                long offset = (long) constantPart(uniform(next)) - constantPart(uniform(first));
                if ((Math.max(high, offset) - Math.min(low, offset) + 1) * access.width() <= SPAN
                        && !offsets.contains((int) offset)) {
                    members.add(next);
                    offsets.add((int) offset);
                    low = Math.min(low, offset);
                    high = Math.max(high, offset);
                    end = n + REACH;
                    continue;
                }
            }
            Effect effect = next.operation().effect();
            if (effect == Effect.WRITES || (effect == Effect.READS && access instanceof Operation.Store)) {
                break;
            }
        }
        int[] distances = new int[offsets.size()];
        for (int n = 0; n < distances.length; n++) {
            distances[n] = offsets.get(n);
        }
        return new AccessGroup(members, distances);
    }

    private static boolean isPlain(Operation access) {
        Coherence coherence = access instanceof Operation.Load load
                ? load.coherence()
                : access instanceof Operation.Store store ? store.coherence() : null;
        return coherence != null && !coherence.isVolatile();
    }

    private static boolean isBeside(Instruction first, Instruction next) {
        return next.operation().getClass() == first.operation().getClass()
                && isPlain(next.operation())
                && ((Operation.Access) next.operation()).width() == ((Operation.Access) first.operation()).width()
                && next.operand(0).equals(first.operand(0))
                && next.operand(1).equals(first.operand(1))
                && variablePart(uniform(next)).equals(variablePart(uniform(first)));
    }

    private static Value uniform(Instruction access) {
        return access.operands().getLast();
    }

    private static Value variablePart(Value value) {
        Instruction sum = Nodes.defined(value, Op.IADD);
        return value instanceof Constant
                ? Constant.ZERO
                : sum != null && sum.operand(1) instanceof Constant ? sum.operand(0) : value;
    }

    private static int constantPart(Value value) {
        Instruction sum = Nodes.defined(value, Op.IADD);
        return (sum == null ? value : sum.operand(1)) instanceof Constant constant ? constant.asInt() : 0;
    }

    Instruction first() {
        return members.getFirst();
    }

    /** Returns the bytes that an index counts. */
    int unit() {
        return ((Operation.Access) first().operation()).unit();
    }

    Value perLane() {
        return first().operand(1);
    }

    Value uniform() {
        return uniform(first());
    }
}
