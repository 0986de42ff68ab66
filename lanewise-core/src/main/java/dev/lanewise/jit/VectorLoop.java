package dev.lanewise.jit;

import dev.lanewise.ir.Type;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a kernel's frame: its arguments in locals, and the loop over the vectors that have an active lane. */
final class VectorLoop {
    private static final int ARRAYS = 1;
    private static final int WORDS = 2;
    private static final int VECTORS = 3;

    private static final long ALL = (1L << VectorModule.LANES) - 1;

    final VectorApi api;
    final Constants constants;
    private final CodeBuilder code;
    private final Map<Integer, Integer> arrays = new TreeMap<>();
    private final Map<Integer, Integer> words = new TreeMap<>();
    private final Map<Integer, Integer> broadcasts = new HashMap<>();

    /** The locals with a vector's mask, its first lane, and the word of masks that has it. */
    private record Cursor(int bits, int lane, int word) {}

    private final List<Cursor> cursors = new ArrayList<>();
    private int current;

    VectorLoop(CodeBuilder code, Constants constants, boolean direct) {
        this.code = code;
        this.api = direct ? new Intrinsics(code, constants) : new VectorApi(code);
        this.constants = constants;
    }

    /** Writes the method, which takes some vectors at a time. The body comes first, as only it shows which arguments are needed. */
    void write(Signature signature, int together, Runnable body) {
        int place = code.allocateLocal(TypeKind.INT);
        int entry = code.allocateLocal(TypeKind.INT);
        Label setUp = code.newLabel();
        Label next = code.newLabel();
        // Only optimised code drops this allocation, which is how a warm-up knows that it is there.
        code.iconst_1().newarray(TypeKind.INT).pop();
        // A warm-up's empty calls must not reach the loop, or HotSpot would take its body for rarely run.
        code.aload(VECTORS)
                .iconst_0()
                .iaload()
                .dup()
                .istore(entry)
                .ifne(setUp)
                .return_()
                .labelBinding(next);
        for (int n = 0; n < together; n++) {
            if (n > 0) {
                // Past the list's end a vector is taken again, which does no harm as the two go in step.
                int own = code.allocateLocal(TypeKind.INT);
                code.aload(VECTORS)
                        .iload(place)
                        .loadConstant(n)
                        .iadd()
                        .iaload()
                        .dup()
                        .istore(own);
                code.bipush(16).iushr().iconst_1().isub().bipush(31).ishr();
                code.iload(entry).iand().iload(own).ior().istore(entry);
            }
            cursors.add(decode(entry));
        }
        body.run();
        // The mask hides that the loop counts. HotSpot would copy its body several times to spare one range check.
        code.aload(VECTORS)
                .iload(place)
                .loadConstant(together)
                .iadd()
                .loadConstant(0xF_FFFF)
                .iand();
        code.dup().istore(place).iaload().dup().istore(entry).ifne(next).return_();
        code.labelBinding(setUp);
        // Asking for the lengths here moves the null checks out of the loop, which HotSpot would else copy to do so.
        arrays.forEach((argument, local) -> code.aload(ARRAYS)
                .loadConstant(argument)
                .aaload()
                .checkcast(Species.of(signature.arrays.get(argument)).element.arrayType())
                .dup()
                .astore(local)
                .arraylength()
                .pop());
        words.forEach((argument, local) ->
                code.aload(WORDS).loadConstant(argument).iaload().istore(local));

        code.iconst_0().istore(place).goto_(next);
    }

    private Cursor decode(int entry) {
        Cursor cursor = new Cursor(
                code.allocateLocal(TypeKind.INT), code.allocateLocal(TypeKind.INT), code.allocateLocal(TypeKind.INT));
        code.iload(entry).bipush(16).iushr().istore(cursor.bits());
        code.iload(entry).i2c().dup().istore(cursor.lane()).bipush(6).iushr().istore(cursor.word());
        return cursor;
    }

    /** Says which of the vectors that are taken together is the current one. */
    void select(int vector) {
        current = vector;
    }

    private Cursor cursor() {
        return cursors.get(current);
    }

    /** Pushes one of the kernel's arrays. */
    void array(int place) {
        code.aload(arrays.computeIfAbsent(place, _ -> code.allocateLocal(TypeKind.REFERENCE)));
    }

    /** Pushes one of the kernel's words. */
    void word(int place) {
        code.iload(words.computeIfAbsent(place, _ -> code.allocateLocal(TypeKind.INT)));
    }

    /** Pushes the current vector's first lane. */
    void lane() {
        code.iload(cursor().lane());
    }

    /** Writes one of two alternatives, by whether all lanes of the current vector are active. */
    void ifAllActive(Runnable then, Runnable otherwise) {
        code.iload(cursor().bits()).loadConstant((int) ALL).ixor();
        ifZero(then, otherwise);
    }

    /** Writes one of two alternatives, by the int on the stack. Neither may be the first to spread a word. */
    void ifZero(Runnable then, Runnable otherwise) {
        Label second = code.newLabel();
        Label end = code.newLabel();
        code.ifne(second);
        then.run();
        code.goto_(end).labelBinding(second);
        otherwise.run();
        code.labelBinding(end);
    }

    /** Pushes the mask of the active lanes among {@code lanes}. */
    void active(int lanes) {
        mask(() -> code.iload(cursor().bits()).loadConstant(lanes).iand().i2l());
    }

    /** Pushes a vector of one of the kernel's words. */
    void broadcast(int place, Species species) {
        Integer local = broadcasts.get(place);
        if (local == null) {
            local = code.allocateLocal(TypeKind.REFERENCE);
            broadcasts.put(place, local);
            api.broadcast(species, () -> {
                word(place);
                code.i2l();
            });
            code.astore(local);
        }
        code.aload(local);
    }

    /** Pushes the mask for the low bits of the long that {@code pushBits} pushes. */
    void mask(Runnable pushBits) {
        if (VectorModule.MASK_REGISTERS) {
            api.maskOf(pushBits);
            return;
        }
        // Not every CPU has an instruction for that, but all can test a bit per lane.
        testBits(pushBits, lanes());
    }

    /** Returns the numbers of a vector's lanes. */
    static List<Integer> lanes() {
        List<Integer> lanes = new ArrayList<>();
        for (int n = 0; n < VectorModule.LANES; n++) {
            lanes.add(n);
        }
        return lanes;
    }

    /** Pushes a mask that has a position where the lane named for it, if any, is active. */
    void activeAt(List<Integer> laneAt) {
        testBits(() -> code.iload(cursor().bits()).i2l(), laneAt);
    }

    /** Pushes the mask of the positions whose bit a long has. A position without a bit, -1, is off. */
    private void testBits(Runnable pushBits, List<Integer> bitAt) {
        List<Integer> wanted = new ArrayList<>();
        for (int bit : bitAt) {
            wanted.add(1 << (bit < 0 ? 31 : bit));
        }
        Runnable own = () -> constants.vector(api, wanted);
        Runnable all = () -> api.broadcast(Species.INTS, pushBits);
        api.lanewise(Species.INTS, Operator.EQ, () -> api.lanewise(Species.INTS, Operator.AND, all, own), own);
    }

    /** Pushes the current vector of a register's array. */
    void read(int place, Type type) {
        if (type == Type.BOOL) {
            mask(() -> {
                array(place);
                code.iload(cursor().word()).laload().iload(cursor().lane()).lushr();
            });
        } else {
            api.load(Species.of(type), () -> array(place), this::lane);
        }
    }

    /** Writes the vector that {@code push} pushes to a register's array. */
    void write(int place, Type type, Runnable push) {
        if (type != Type.BOOL) {
            api.store(Species.of(type), () -> array(place), this::lane, push);
            return;
        }
        array(place);
        code.iload(cursor().word()).dup2().laload();
        code.loadConstant(ALL)
                .iload(cursor().lane())
                .lshl()
                .loadConstant(-1L)
                .lxor()
                .land();
        api.bitsOf(push);
        code.iload(cursor().lane()).lshl().lor().lastore();
    }
}
