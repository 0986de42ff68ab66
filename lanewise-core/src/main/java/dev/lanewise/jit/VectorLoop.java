package dev.lanewise.jit;

import static dev.lanewise.jit.VectorApi.INTS;
import static dev.lanewise.jit.VectorApi.MASK;
import static dev.lanewise.jit.VectorApi.SPECIES;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.lanewise.ir.Type;
import dev.lanewise.jit.VectorApi.Operator;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes a kernel's frame: its arguments in locals, and the loop over the vectors that have an active lane. */
final class VectorLoop {
    private static final int ARRAYS = 1;
    private static final int WORDS = 2;
    private static final int VECTORS = 3;
    private static final int COUNT = 4;
    private static final long ALL = (1L << VectorModule.LANES) - 1;

    final VectorApi api;
    final Constants constants;
    private final CodeBuilder code;
    private final Map<Integer, Integer> arrays = new TreeMap<>();
    private final Map<Integer, Integer> words = new TreeMap<>();

    /** The place in the list of vectors, the current vector's mask, its first lane, and the word of masks that has it. */
    private final int place;

    private final int bits;
    private final int lane;
    private final int word;

    VectorLoop(CodeBuilder code, Constants constants) {
        this.code = code;
        this.api = new VectorApi(code);
        this.constants = constants;
        this.place = code.allocateLocal(TypeKind.INT);
        this.bits = code.allocateLocal(TypeKind.INT);
        this.lane = code.allocateLocal(TypeKind.INT);
        this.word = code.allocateLocal(TypeKind.INT);
    }

    /** Writes the method. The body comes first, as only writing it shows which arguments are needed. */
    void write(Signature signature, Runnable body) {
        Label setUp = code.newLabel();
        Label next = code.newLabel();
        Label end = code.newLabel();
        code.goto_(setUp).labelBinding(next);
        code.iload(place).iload(COUNT).if_icmpge(end);
        code.aload(VECTORS).iload(place).iaload().dup().bipush(16).iushr().istore(bits);
        code.i2c().dup().istore(lane).bipush(6).iushr().istore(word);
        body.run();
        code.iinc(place, 1).goto_(next).labelBinding(setUp);
        // Only optimised code drops this allocation, which is how a warm-up knows that it is there.
        code.iconst_1().newarray(TypeKind.INT).pop();
        // Asking for the lengths here moves the null checks out of the loop, which HotSpot would else copy to do so.
        arrays.forEach((argument, local) -> code.aload(ARRAYS)
                .loadConstant(argument)
                .aaload()
                .checkcast(VectorApi.elementOf(signature.arrays.get(argument)).arrayType())
                .dup()
                .astore(local)
                .arraylength()
                .pop());
        words.forEach((argument, local) ->
                code.aload(WORDS).loadConstant(argument).iaload().istore(local));
        code.aload(VECTORS).arraylength().pop();
        code.iconst_0().istore(place).goto_(next).labelBinding(end).return_();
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
        code.iload(lane);
    }

    /** Pushes the mask of the active lanes among {@code lanes}. */
    void active(int lanes) {
        mask(() -> code.iload(bits).loadConstant(lanes).iand().i2l());
    }

    /** Pushes the mask for the low bits of the long that {@code pushBits} pushes. */
    void mask(Runnable pushBits) {
        api.species(INTS);
        pushBits.run();
        if (VectorModule.MASK_REGISTERS) {
            api.callStatic(MASK, "fromLong", SPECIES, CD_long);
            return;
        }
        // Not every CPU has an instruction for that, but all can test a bit per lane.
        int[] ownBits = new int[VectorModule.LANES];
        Arrays.setAll(ownBits, n -> 1 << n);
        code.l2i();
        testBits(ownBits);
    }

    /** Pushes a mask that has a position where the lane named for it, if any, is active. */
    void activeAt(List<Integer> laneAt) {
        api.species(INTS);
        code.iload(bits);
        testBits(
                laneAt.stream().mapToInt(source -> source < 0 ? 0 : 1 << source).toArray());
    }

    /** Takes a species and a word, and gives the mask of the positions whose bit the word has. */
    private void testBits(int[] wanted) {
        api.broadcast(Type.I32);
        api.operator(Operator.ASSOCIATIVE, "AND");
        constants.vector(api, wanted);
        api.binary(INTS);
        api.operator(Operator.COMPARISON, "NE");
        api.species(INTS);
        code.iconst_0();
        api.broadcast(Type.I32);
        api.compare(Type.I32);
    }

    /** Pushes the current vector of a register's array. */
    void read(int place, Type type) {
        if (type == Type.BOOL) {
            mask(() -> {
                array(place);
                code.iload(word).laload().iload(lane).lushr();
            });
            return;
        }
        api.species(VectorApi.vectorOf(type));
        array(place);
        lane();
        api.load(type);
    }

    /** Writes the vector that {@code push} pushes to a register's array. */
    void write(int place, Type type, Runnable push) {
        if (type == Type.BOOL) {
            array(place);
            code.iload(word)
                    .dup2()
                    .laload()
                    .loadConstant(ALL)
                    .iload(lane)
                    .lshl()
                    .loadConstant(-1L)
                    .lxor()
                    .land();
            push.run();
            api.call(MASK, "toLong", CD_long);
            code.iload(lane).lshl().lor().lastore();
            return;
        }
        push.run();
        array(place);
        lane();
        api.store(type);
    }
}
