package dev.lanewise.lower.memory;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Limits;
import dev.lanewise.lower.TypeLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One private memory for what the IR's scopes cannot carry: phis, return values, and values that are used after the
 * body that defines them. All its cells are at constant places, so the optimiser turns them back into values.
 */
public final class Scratch {
    private final Context context;
    private final Map<Temp, Integer> spilled = new HashMap<>();
    private int memory = -1;
    private int words;

    public Scratch(Context context) {
        this.context = context;
    }

    /** Reserves room for a value, and returns its place. */
    public int reserve(TypeLayout layout) {
        context.spend(layout.cells().size());
        return reserve((int) (layout.size() / 4));
    }

    public void store(int place, TypeLayout layout, Value[] values) {
        if (!layout.holds(values)) {
            throw context.invalid("passes on a value of the wrong type");
        }
        for (int n = 0; n < values.length; n++) {
            int word = place + (int) (layout.cells().get(n).offset() / 4);
            context.builder().add(store(word, values[n], context.builder().origin()));
        }
        context.spend(values.length);
    }

    public Value[] load(int place, TypeLayout layout) {
        Value[] values = new Value[layout.cells().size()];
        for (int n = 0; n < values.length; n++) {
            TypeLayout.Cell cell = layout.cells().get(n);
            values[n] = load(place + (int) (cell.offset() / 4), cell.type());
        }
        return values;
    }

    /** Returns the latest value of something that was defined in a body that has ended. */
    public Value recall(Value value) {
        if (!(value instanceof Temp temp)) {
            return value;
        }
        Integer place = spilled.get(temp);
        if (place == null) {
            place = reserve(temp.type().width() / 4);
            spilled.put(temp, place);
        }
        return load(place, temp.type());
    }

    /** Stores every recalled value right after its definition, and fixes the memory's size. */
    public void finish(List<Node> body) {
        if (!spilled.isEmpty()) {
            insertStores(body);
        }
        if (memory >= 0) {
            context.memories().grow(memory, TypeLayout.words(words), 4L * words);
        }
    }

    private void insertStores(List<Node> body) {
        List<Node> before = new ArrayList<>(body);
        body.clear();
        for (Node node : before) {
            body.add(node);
            if (node instanceof Instruction instruction) {
                for (Temp result : instruction.results()) {
                    Integer place = spilled.get(result);
                    if (place != null) {
                        body.add(store(place, result, instruction.origin()));
                    }
                }
            } else if (node instanceof Node.If branch) {
                insertStores(branch.then());
                insertStores(branch.otherwise());
            } else if (node instanceof Node.Block block) {
                insertStores(block.body());
            } else if (node instanceof Node.Loop loop) {
                insertStores(loop.body());
            }
        }
    }

    private int reserve(int count) {
        if (memory < 0) {
            memory = context.memories().add(Memory.Simple.PRIVATE, "", TypeLayout.words(0), 0);
        }
        words += count;
        if (words > 2 * Limits.MAX_OPERATIONS) {
            context.spend(Limits.MAX_WORK);
        }
        return words - count;
    }

    private Instruction store(int word, Value value, Origin origin) {
        Operation store = new Operation.Store(value.type().width(), Coherence.PLAIN);
        return new Instruction(store, List.of(Constant.i32(memory), Constant.i32(word), value), List.of(), origin);
    }

    private Value load(int word, Type type) {
        Operation load = new Operation.Load(type.width(), Coherence.PLAIN);
        return context.builder().value(load, type, Constant.i32(memory), Constant.i32(word));
    }
}
