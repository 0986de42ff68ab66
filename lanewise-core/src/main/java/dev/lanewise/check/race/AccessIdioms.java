package dev.lanewise.check.race;

import dev.lanewise.check.analysis.DataFlow;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Recognises the plain accesses that are judged, or advised on, by what they are for. */
final class AccessIdioms {
    /** How many operations may lie between the load and the store of an update. */
    private static final int DEPTH = 4;

    private AccessIdioms() {}

    /** Returns the plain loads that give a compare-exchange its first guess. They do no harm by being stale. */
    static Set<Instruction> firstGuesses(Program program, MemoryAccesses accesses) {
        Map<Integer, List<Value>> comparators = new HashMap<>();
        for (MemoryAccess access : accesses.all()) {
            if (access.op() == AtomicOp.COMPARE_EXCHANGE) {
                comparators
                        .computeIfAbsent(access.variable(), _ -> new ArrayList<>())
                        .add(access.comparator());
            }
        }
        Set<Instruction> guesses = new HashSet<>();
        if (comparators.isEmpty()) {
            return guesses;
        }
        DataFlow flow = new DataFlow(program.body());
        for (MemoryAccess load : accesses.all()) {
            List<Value> compared = comparators.get(load.variable());
            if (compared != null
                    && !load.atomic()
                    && !load.writes()
                    && !Collections.disjoint(flow.from(load.instruction().results()), compared)) {
                guesses.add(load.instruction());
            }
        }
        return guesses;
    }

    /** Returns the stores that write back something made of a load from the same place, and those loads. */
    static Map<Instruction, AccessSite.Update> updates(MemoryAccesses accesses) {
        Map<Instruction, AccessSite.Update> updates = new HashMap<>();
        for (MemoryAccess store : accesses.all()) {
            if (store.op() == AtomicOp.STORE && !store.atomic() && accesses.isContended(store)) {
                search(accesses, store, store.operand(), AccessSite.Update.BITS, 0, updates);
            }
        }
        return updates;
    }

    private static void search(
            MemoryAccesses accesses,
            MemoryAccess store,
            Value value,
            AccessSite.Update update,
            int depth,
            Map<Instruction, AccessSite.Update> into) {
        Instruction in = value instanceof Temp temp ? temp.definition() : null;
        if (in == null) {
            return;
        }
        if (in.operation() instanceof UndefinedIf) {
            search(accesses, store, in.operand(0), update, depth, into);
            return;
        }
        if (in.operation() instanceof Op op && depth < DEPTH) {
            boolean bitwise =
                    op == Op.IAND || op == Op.IOR || op == Op.IXOR || op == Op.LAND || op == Op.LOR || op == Op.ISELECT;
            for (Value operand : in.operands()) {
                search(accesses, store, operand, bitwise ? update : AccessSite.Update.VALUE, depth + 1, into);
            }
            return;
        }
        MemoryAccess load = accesses.of(in);
        if (depth > 0 && load != null && !load.atomic() && load.address().equals(store.address())) {
            into.put(in, update);
            into.put(store.instruction(), update);
        }
    }
}
