package dev.lanewise.check.proof;

import dev.lanewise.engine.Masks;
import java.util.HashMap;
import java.util.Map;

/** The cells of shared and private variables that are certain to have been written on one path, and by which lane. Immutable. */
final class Written {
    static final Written NOTHING = new Written(Map.of());

    /** For each cell its first writer plus one, or 0. A private variable has a cell for each lane. */
    private record Cells(short[] writers, int count) {}

    private final Map<Integer, Cells> variables;

    private Written(Map<Integer, Cells> variables) {
        this.variables = variables;
    }

    boolean isFull(int variable) {
        Cells cells = variables.get(variable);
        return cells != null && cells.count == cells.writers.length;
    }

    boolean has(int variable, int cell) {
        Cells cells = variables.get(variable);
        return cells != null && cells.writers[cell] != 0;
    }

    /** Returns this after the first {@code count} of these lanes have written these cells of a variable of {@code size} cells. */
    Written with(int variable, int size, int[] lanes, int[] written, int count) {
        Cells old = variables.get(variable);
        short[] writers = old == null ? new short[size] : old.writers.clone();
        int total = old == null ? 0 : old.count;
        for (int n = 0; n < count; n++) {
            if (writers[written[n]] == 0) {
                writers[written[n]] = (short) (lanes[n] + 1);
                total++;
            }
        }
        if (old != null && total == old.count) {
            return this;
        }
        Map<Integer, Cells> more = new HashMap<>(variables);
        more.put(variable, new Cells(writers, total));
        return new Written(more);
    }

    Written without(int variable) {
        if (!variables.containsKey(variable)) {
            return this;
        }
        Map<Integer, Cells> fewer = new HashMap<>(variables);
        fewer.remove(variable);
        return new Written(fewer);
    }

    /** Joins two paths, each with the lanes that may take it. A write counts if its lane makes it whichever it takes. */
    static Written join(Written a, long[] lanesA, Written b, long[] lanesB, Budget budget) {
        if (a == b) {
            return a;
        }
        Map<Integer, Cells> joined = new HashMap<>(b.variables);
        joined.putAll(a.variables);
        joined.replaceAll((variable, any) -> {
            Cells left = a.variables.get(variable);
            Cells right = b.variables.get(variable);
            if (left != null && right != null && left.writers == right.writers) {
                return any;
            }
            short[] writers = new short[any.writers.length];
            budget.spend(writers.length / 4);
            int count = 0;
            for (int cell = 0; cell < writers.length; cell++) {
                short x = left == null ? 0 : left.writers[cell];
                short y = right == null ? 0 : right.writers[cell];
                writers[cell] = x == y || (x != 0 && !Masks.get(lanesB, x - 1))
                        ? x
                        : y != 0 && !Masks.get(lanesA, y - 1) ? y : 0;
                count += writers[cell] != 0 ? 1 : 0;
            }
            return new Cells(writers, count);
        });
        return new Written(joined);
    }
}
