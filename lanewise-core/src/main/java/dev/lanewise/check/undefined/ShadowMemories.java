package dev.lanewise.check.undefined;

import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The memories that say what is undefined in a program's own. They start as zero, which means never written. One holds
 * each word's number plus one; where words can be partly defined, another holds the bits that are.
 */
final class ShadowMemories {
    /** Larger variables are cleared by a loop. */
    private static final int MOST_UNROLLED_WORDS = 32;

    private static final Constant ONE = Constant.i32(1);
    private static final Operation.Load LOAD = new Operation.Load(4, Coherence.PLAIN);
    private static final Operation.Store STORE = new Operation.Store(4, Coherence.PLAIN);

    /** The handles of one memory's shadows. An output that may be left undefined also notes who stored each word. */
    private record Handles(
            Constant numbers,
            @Nullable Constant defined,
            @Nullable Constant stores) {}

    private final Builder out;
    private final UndefinedOrigins origins;
    private final List<Memory> memories;
    private final Map<Integer, Handles> shadows = new HashMap<>();
    private final Set<Integer> declared = new HashSet<>();

    ShadowMemories(
            Builder out, Program program, Definedness definedness, UndefinedOrigins origins, OutputWrites writes) {
        this.out = out;
        this.origins = origins;
        this.memories = new ArrayList<>(program.memories());
        for (int index = 0; index < program.memories().size(); index++) {
            // Past the most memories that handles can name, a variable goes unwatched.
            boolean partly = writes.dependsOnPath(index);
            if ((partly || definedness.ofMemory(index) != Definedness.DEFINED)
                    && memories.size() + 3 < Memory.indexOf(Memory.NULL)) {
                Memory memory = memories.get(index);
                boolean judged =
                        memory.space() == Memory.Simple.OUTPUT && (partly || definedness.receivesUndefined(index));
                Constant numbers = add(memory, judged);
                Constant stores = judged ? add(memory, true) : null;
                Constant defined = definedness.ofMemory(index) == Definedness.PARTIAL ? add(memory, false) : null;
                shadows.put(index, new Handles(numbers, defined, stores));
                if (stores != null) {
                    origins.addOutput(index, new UndefinedOrigins.Output(numbers.asInt(), stores.asInt()));
                }
            }
        }
    }

    private Constant add(Memory like, boolean kept) {
        Memory.Space own = like.perWorkgroup() ? Memory.Simple.WORKGROUP : Memory.Simple.PRIVATE;
        memories.add(new Memory(kept ? Memory.Simple.OUTPUT : own, "", like.shape(), like.size(), like.origin()));
        return Constant.i32(memories.size() - 1);
    }

    /** Returns the program's memories and their shadows. */
    List<Memory> all() {
        return List.copyOf(memories);
    }

    Shadow load(int memory, Operation.Access access, Type type, Value index) {
        Handles handles = shadows.get(memory);
        if (handles == null) {
            return Shadow.DEFINED;
        }
        Value word = word(access, index);
        UndefinedOrigins.Source source = origins.add(memories.get(memory), out.origin());
        Value unwritten =
                out.op(Op.IADD, out.op(Op.IMIN_U, word, Constant.i32(source.span())), Constant.i32(source.base()));
        Value held = out.value(LOAD, Type.I32, handles.numbers(), word);
        Constant defined = handles.defined();
        Value blank = defined == null ? out.op(Op.IEQ, held, Constant.ZERO) : out.op(Op.ILE_S, held, ONE);
        Value number = out.select(blank, unwritten, out.op(Op.ISUB, held, ONE));
        if (defined == null) {
            return Shadow.whole(number);
        }
        Value known =
                out.value(new Operation.Load(access.width(), Coherence.PLAIN), Shadow.maskType(type), defined, index);
        return Shadow.partial(out, number, invert(known, access.width()));
    }

    void store(int memory, Operation.Access access, Type type, Value index, Shadow shadow) {
        Handles handles = shadows.get(memory);
        if (handles == null) {
            return;
        }
        for (int half = 0; half < Math.ceilDiv(access.width(), 4); half++) {
            Value word = out.op(Op.IADD, word(access, index), Constant.i32(half));
            out.effect(STORE, handles.numbers(), word, out.op(Op.IADD, shadow.number(), ONE));
            Constant stores = handles.stores();
            if (stores != null && !shadow.isDefined()) {
                out.effect(STORE, stores, word, Constant.i32(origins.addStore(out.origin())));
            }
        }
        Constant defined = handles.defined();
        if (defined != null) {
            Value known = invert(shadow.bits(out, type), access.width());
            out.effect(new Operation.Store(access.width(), Coherence.PLAIN), defined, index, known);
        }
    }

    /** Follows an atomic's change to memory. */
    void update(int memory, Operation.Atomic atomic, Value index, Value operand, Shadow shadow) {
        Handles handles = shadows.get(memory);
        Constant defined = handles == null ? null : handles.defined();
        if (atomic.op() == AtomicOp.STORE || atomic.op() == AtomicOp.EXCHANGE) {
            store(memory, atomic, operand.type(), index, shadow);
            return;
        }
        if (defined != null && (atomic.op() == AtomicOp.AND || atomic.op() == AtomicOp.OR)) {
            Value settled = atomic.op() == AtomicOp.OR ? operand : invert(operand, atomic.width());
            Operation or = new Operation.Atomic(AtomicOp.OR, atomic.width(), atomic.scope(), 0);
            out.values(or, List.of(operand.type()), List.of(defined, index, settled));
        }
        if (!shadow.isDefined()) {
            Shadow whole = Shadow.whole(shadow.number());
            out.branch(shadow.undefined(out), () -> store(memory, atomic, operand.type(), index, whole), () -> {});
        }
    }

    /** Makes a private memory undefined again, unless it still is. */
    void declare(int memory, boolean inLoop) {
        Handles handles = shadows.get(memory);
        if (handles == null || (declared.add(memory) && !inLoop)) {
            return;
        }
        int words = memories.get(memory).size() / 4;
        if (words <= MOST_UNROLLED_WORDS) {
            for (int word = 0; word < words; word++) {
                clear(handles, Constant.i32(word));
            }
            return;
        }
        Label done = new Label();
        Temp word = new Temp(Type.I32);
        List<Value> next = new ArrayList<>();
        List<Node> body = out.nested(() -> {
            out.branch(out.op(Op.IEQ, word, Constant.i32(words)), () -> out.jump(done), () -> {});
            clear(handles, word);
            next.add(out.op(Op.IADD, word, ONE));
        });
        out.block(done, () -> out.add(new Node.Loop(List.of(word), List.of(Constant.ZERO), body, next, out.origin())));
    }

    private void clear(Handles handles, Value word) {
        out.effect(STORE, handles.numbers(), word, Constant.ZERO);
        Constant defined = handles.defined();
        if (defined != null) {
            out.effect(STORE, defined, word, Constant.ZERO);
        }
    }

    private Value word(Operation.Access access, Value index) {
        return out.op(Op.IDIV_U, index, Constant.i32(4 / access.unit()));
    }

    private Value invert(Value bits, int width) {
        Value ones = new Constant(bits.type(), -1L >>> (64 - 8 * width));
        boolean wide = bits.type() == Type.I64;
        return out.op(wide ? Op.LAND : Op.IAND, out.op(wide ? Op.LXOR : Op.IXOR, bits, ones), ones);
    }
}
