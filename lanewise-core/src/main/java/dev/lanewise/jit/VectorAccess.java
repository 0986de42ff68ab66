package dev.lanewise.jit;

import static dev.lanewise.jit.Species.INTS;

import dev.lanewise.ir.Type;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.List;

/** Writes loads and stores, by {@link Form}. But for a computed index, {@link KernelCall} has checked their bounds. */
final class VectorAccess {
    private final VectorLoop loop;
    private final VectorApi api;
    private final Signature signature;
    private final int local;

    VectorAccess(VectorLoop loop, Signature signature) {
        this.loop = loop;
        this.api = loop.api;
        this.signature = signature;
        this.local = api.code.allocateLocal(TypeKind.REFERENCE);
    }

    /** Leaves the loaded vector on the stack. {@code index} pushes the per-lane part of a computed index. */
    void load(Signature.Access access, Runnable index) {
        Form form = access.form();
        if (form instanceof Form.Windows windows) {
            windows(access, windows.windows(), windows.words() - 1);
        } else if (form instanceof Form.Computed computed) {
            computed(access, computed, index);
        } else if (form instanceof Form.Gather) {
            api.gather(memory(access), () -> loop.word(access.word()), table(access), loop::lane);
        } else {
            api.broadcast(INTS, () -> {
                memory(access).run();
                start(access, 0);
                api.code.iaload().i2l();
            });
        }
    }

    /** Loads and blends the windows up to {@code last}. */
    private void windows(Signature.Access access, List<Form.Window> windows, int last) {
        Form.Window window = windows.get(last);
        Runnable whole = () -> api.load(INTS, memory(access), () -> start(access, last));
        Runnable placed = window.positions().isEmpty() ? whole : shuffled(whole, window.positions());
        if (last == 0) {
            placed.run();
        } else {
            api.blend(
                    INTS,
                    () -> windows(access, windows, last - 1),
                    placed,
                    () -> loop.mask(() -> api.code.loadConstant((long) window.lanes())));
        }
    }

    /** Lanes out of bounds are sent to word 0 of the array, which is zero. */
    private void computed(Signature.Access access, Form.Computed form, Runnable perLane) {
        Runnable index = kept(with(perLane, Operator.ADD, access.word()));
        Runnable offset = form.buffer()
                ? index
                : () -> api.lanewise(
                        INTS,
                        Operator.ADD,
                        with(index, Operator.MUL, access.groupWord() + 3),
                        () -> loop.read(access.array() + 1, Type.I32));
        Runnable places = () -> api.blend(
                INTS,
                () -> api.broadcast(INTS, api.code::lconst_0),
                with(offset, Operator.ADD, access.groupWord() + 1),
                with(index, Operator.ULT, access.groupWord() + 2));
        Runnable indices = () -> loop.array(signature.indices());
        Runnable first = () -> {
            indices.run();
            api.code.iconst_0().iaload();
        };
        Runnable all = kept(places);
        api.store(INTS, indices, api.code::iconst_0, all);
        // Such indices are often consecutive after all, as when they are clamped, and a gather is many times slower.
        Runnable consecutive = () -> api.lanewise(
                INTS,
                Operator.ADD,
                () -> api.broadcast(INTS, () -> {
                    first.run();
                    api.code.i2l();
                }),
                () -> loop.constants.vector(api, VectorLoop.lanes()));
        api.bitsOf(() -> api.lanewise(INTS, Operator.NE, all, consecutive));
        api.code.l2i();
        loop.word(Signature.REAL);
        api.code.iand();
        loop.ifZero(
                () -> api.load(INTS, memory(access), first),
                () -> api.gather(memory(access), api.code::iconst_0, indices, api.code::iconst_0));
    }

    /** Stores what {@code value} pushes, through windows. Masked stores are slow on many CPUs, and the last resort. */
    void store(Signature.Access access, Runnable value) {
        List<Form.Window> windows = ((Form.Windows) access.form()).windows();
        for (int n = 0; n < windows.size(); n++) {
            int number = n;
            Form.Window window = windows.get(n);
            List<Integer> laneAt = window.laneAt();
            List<Integer> sources = new ArrayList<>(laneAt);
            sources.replaceAll(lane -> Math.max(0, lane));
            Runnable memory = memory(access);
            Runnable start = () -> start(access, number);
            Runnable vector = kept(laneAt.isEmpty() ? value : shuffled(value, sources));
            Runnable mask = laneAt.isEmpty() ? () -> loop.active(window.lanes()) : () -> loop.activeAt(laneAt);
            Runnable merged = () -> api.blend(INTS, () -> api.load(INTS, memory, start), vector, mask);
            Runnable some = access.owned()
                    ? () -> api.store(INTS, memory, start, merged)
                    : () -> api.storeMasked(memory, start, vector, mask);
            if (windows.size() == 1) {
                loop.ifAllActive(() -> api.store(INTS, memory, start, vector), some);
            } else {
                some.run();
            }
        }
    }

    /** Computes a vector now, and returns what pushes it until the next such call. */
    private Runnable kept(Runnable vector) {
        vector.run();
        api.code.astore(local);
        return () -> api.code.aload(local);
    }

    private Runnable shuffled(Runnable vector, List<Integer> positions) {
        return () -> api.rearrange(vector, () -> loop.constants.shuffle(api, positions));
    }

    private Runnable memory(Signature.Access access) {
        return () -> loop.array(access.array());
    }

    private Runnable table(Signature.Access access) {
        return () -> loop.array(access.array() + 1);
    }

    /** Pushes where in the memory one of the current vector's windows starts. */
    private void start(Signature.Access access, int window) {
        loop.word(access.word() + window);
        table(access).run();
        loop.lane();
        api.code.iaload().iadd();
    }

    /** Combines a vector with one of the kernel's words. */
    private Runnable with(Runnable vector, Operator operator, int word) {
        return () -> api.lanewise(INTS, operator, vector, () -> loop.broadcast(word, INTS));
    }
}
