package dev.lanewise.jit;

import static dev.lanewise.jit.VectorApi.INTS;
import static dev.lanewise.jit.VectorApi.INT_ARRAY;
import static dev.lanewise.jit.VectorApi.MASK;
import static dev.lanewise.jit.VectorApi.SHUFFLE;
import static dev.lanewise.jit.VectorApi.SPECIES;
import static java.lang.constant.ConstantDescs.CD_int;

import dev.lanewise.ir.Type;
import dev.lanewise.jit.VectorApi.Operator;
import java.lang.classfile.TypeKind;
import java.lang.constant.ConstantDescs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes loads and stores, by {@link Form}. But for a computed index, {@link KernelCall} has checked their bounds. */
final class VectorAccess {
    private final VectorLoop loop;
    private final VectorApi api;
    private final Signature signature;
    private final Map<Integer, Integer> broadcasts = new HashMap<>();

    VectorAccess(VectorLoop loop, Signature signature) {
        this.loop = loop;
        this.api = loop.api;
        this.signature = signature;
    }

    /** Leaves the loaded vector on the stack. {@code index} pushes the per-lane part of a computed index. */
    void load(Signature.Access access, Runnable index) {
        switch (access.form()) {
            case Form.Broadcast _ -> {
                api.species(INTS);
                place(access, 0);
                api.code.iaload();
                api.broadcast(Type.I32);
            }
            case Form.Gather _ -> {
                api.species(INTS);
                loop.array(access.array());
                loop.word(access.word());
                loop.array(access.array() + 1);
                loop.lane();
                gather();
            }
            case Form.Computed computed -> computed(access, computed, index);
            case Form.Windows form -> windows(access, form.windows());
        }
    }

    private void windows(Signature.Access access, List<Form.Window> windows) {
        for (int n = 0; n < windows.size(); n++) {
            Form.Window window = windows.get(n);
            api.species(INTS);
            place(access, n);
            api.load(Type.I32);
            if (!window.positions().isEmpty()) {
                loop.constants.shuffle(api, window.positions());
                api.call(INTS, "rearrange", INTS, SHUFFLE);
            }
            if (n > 0) {
                loop.mask(() -> api.code.loadConstant((long) window.lanes()));
                api.blend(Type.I32);
            }
        }
    }

    /** Lanes out of bounds are sent to word 0 of the array, which is zero. */
    private void computed(Signature.Access access, Form.Computed form, Runnable perLane) {
        int index = api.code.allocateLocal(TypeKind.REFERENCE);
        perLane.run();
        withWord("ADD", access.word());
        api.code.astore(index);
        api.species(INTS);
        api.code.iconst_0();
        api.broadcast(Type.I32);
        api.code.aload(index);
        if (!form.buffer()) {
            withWord("MUL", access.groupWord() + 3);
            api.operator(Operator.ASSOCIATIVE, "ADD");
            loop.read(access.array() + 1, Type.I32);
            api.binary(INTS);
        }
        withWord("ADD", access.groupWord() + 1);
        api.code.aload(index);
        api.operator(Operator.COMPARISON, "ULT");
        broadcastWord(access.groupWord() + 2);
        api.compare(Type.I32);
        api.blend(Type.I32);
        loop.array(signature.indices());
        api.code.iconst_0();
        api.store(Type.I32);
        api.species(INTS);
        loop.array(access.array());
        api.code.iconst_0();
        loop.array(signature.indices());
        api.code.iconst_0();
        gather();
    }

    /** Stores what {@code value} pushes, through windows. */
    void store(Signature.Access access, Runnable value) {
        List<Form.Window> windows = ((Form.Windows) access.form()).windows();
        for (int n = 0; n < windows.size(); n++) {
            List<Integer> laneAt = windows.get(n).laneAt();
            value.run();
            if (laneAt.isEmpty()) {
                place(access, n);
                loop.active(windows.get(n).lanes());
            } else {
                loop.constants.shuffle(
                        api, laneAt.stream().map(lane -> Math.max(0, lane)).toList());
                api.call(INTS, "rearrange", INTS, SHUFFLE);
                place(access, n);
                loop.activeAt(laneAt);
            }
            api.call(INTS, "intoArray", ConstantDescs.CD_void, INT_ARRAY, CD_int, MASK);
        }
    }

    /** Pushes the memory, and where in it the current vector's window starts. */
    private void place(Signature.Access access, int window) {
        loop.array(access.array());
        loop.word(access.word() + window);
        loop.array(access.array() + 1);
        loop.lane();
        api.code.iaload().iadd();
    }

    private void gather() {
        api.callStatic(INTS, "fromArray", SPECIES, INT_ARRAY, CD_int, INT_ARRAY, CD_int);
    }

    private void withWord(String operator, int word) {
        api.operator(Operator.ASSOCIATIVE, operator);
        broadcastWord(word);
        api.binary(INTS);
    }

    private void broadcastWord(int word) {
        Integer local = broadcasts.get(word);
        if (local == null) {
            local = api.code.allocateLocal(TypeKind.REFERENCE);
            broadcasts.put(word, local);
            api.species(INTS);
            loop.word(word);
            api.broadcast(Type.I32);
            api.code.astore(local);
        }
        api.code.aload(local);
    }
}
