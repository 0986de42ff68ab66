package dev.lanewise.engine;

import dev.lanewise.backend.FrameLayout.Slot;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives a handler the operands of a call from machine code, each when it is asked for, and takes back the results. */
final class NativeArguments implements Call.Arguments {
    private final NativeBlock frame;
    private final int lanes;

    /** For each type, the arrays for the operands and results of a call. */
    private final List<List<Object>> arrays = new ArrayList<>();

    private final int[] taken = new int[Type.values().length];
    private List<Slot> operands = List.of();
    private Object[] fetched = {};
    private Object[] results = {};
    private long[] active = {};

    NativeArguments(NativeBlock frame, int lanes) {
        this.frame = frame;
        this.lanes = lanes;
        for (int type = 0; type < taken.length; type++) {
            arrays.add(new ArrayList<>());
        }
    }

    void call(Batch batch, Suspension.External external, long[] lanesOn) {
        Arrays.fill(taken, 0);
        active = lanesOn;
        operands = external.operands();
        fetched = new Object[operands.size()];
        List<Slot> slots = external.results();
        results = new Object[slots.size()];
        for (int n = 0; n < results.length; n++) {
            results[n] = array(slots.get(n).type());
        }
        batch.call(external.instruction()).run(this);
        for (int n = 0; n < results.length; n++) {
            frame.write(slots.get(n).offset(), slots.get(n).type(), results[n]);
        }
    }

    private Object array(Type type) {
        List<Object> spare = arrays.get(type.ordinal());
        int next = taken[type.ordinal()]++;
        if (next == spare.size()) {
            spare.add(Lanes.allocate(type, lanes));
        }
        return spare.get(next);
    }

    @Override
    public long[] active() {
        return active;
    }

    @Override
    public boolean isUniform(int operand) {
        return !operands.get(operand).perLane();
    }

    @Override
    public long scalar(int operand) {
        return frame.scalar(
                operands.get(operand).offset(), operands.get(operand).type());
    }

    @Override
    public Object vector(int operand) {
        if (fetched[operand] == null) {
            Slot slot = operands.get(operand);
            fetched[operand] = array(slot.type());
            frame.read(slot.offset(), slot.type(), fetched[operand]);
        }
        return fetched[operand];
    }

    @Override
    public Object result(int result) {
        return results[result];
    }
}
