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
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** Writes a kernel's frame: its arguments in locals, and the loop over the vectors that have an active lane. */
final class VectorLoop {
    private static final int ARRAYS = 1;
    private static final int WORDS = 2;
    private static final int ACTIVE = 3;
    private static final long ALL = (1L << VectorModule.LANES) - 1;

    final VectorApi api;
    final Constants constants;
    private final CodeBuilder code;
    private final Map<Integer, Integer> arrays = new TreeMap<>();
    private final Map<Integer, Integer> words = new TreeMap<>();

    /** The word of the masks, the lanes of it still to do, those from the current vector up, and its first lane. */
    private final int word;

    private final int left;
    private final int bits;
    private final int lane;

    VectorLoop(CodeBuilder code, Constants constants) {
        this.code = code;
        this.api = new VectorApi(code);
        this.constants = constants;
        this.word = code.allocateLocal(TypeKind.INT);
        this.left = code.allocateLocal(TypeKind.LONG);
        this.bits = code.allocateLocal(TypeKind.LONG);
        this.lane = code.allocateLocal(TypeKind.INT);
    }

    /** Writes the method. The body comes first, as only writing it shows which arguments are needed. */
    void write(Signature signature, Runnable body) {
        Label setUp = code.newLabel();
        Label nextWord = code.newLabel();
        Label nextVector = code.newLabel();
        Label wordDone = code.newLabel();
        Label end = code.newLabel();
        code.goto_(setUp).labelBinding(nextWord);
        code.iload(word).aload(ACTIVE).arraylength().if_icmpge(end);
        code.aload(ACTIVE).iload(word).laload().lstore(left);
        code.lload(left).lconst_0().lcmp().ifeq(wordDone).labelBinding(nextVector);
        code.lload(left)
                .invokestatic(
                        ConstantDescs.CD_Long,
                        "numberOfTrailingZeros",
                        MethodTypeDesc.of(ConstantDescs.CD_int, CD_long));
        code.loadConstant(-VectorModule.LANES)
                .iand()
                .iload(word)
                .bipush(6)
                .ishl()
                .iadd()
                .istore(lane);
        code.lload(left).iload(lane).lushr().lstore(bits);
        code.lload(left).loadConstant(~ALL).iload(lane).lshl().land().lstore(left);
        body.run();
        code.lload(left).lconst_0().lcmp().ifne(nextVector).labelBinding(wordDone);
        code.iinc(word, 1).goto_(nextWord).labelBinding(setUp);
        arrays.forEach((place, local) -> code.aload(ARRAYS)
                .loadConstant(place)
                .aaload()
                .checkcast(VectorApi.elementOf(signature.arrays.get(place)).arrayType())
                .astore(local));
        words.forEach(
                (place, local) -> code.aload(WORDS).loadConstant(place).iaload().istore(local));
        code.iconst_0().istore(word).goto_(nextWord).labelBinding(end).return_();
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
        mask(() -> code.lload(bits).loadConstant((long) lanes).land());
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
        code.l2i();
        api.broadcast(Type.I32);
        api.operator(Operator.ASSOCIATIVE, "AND");
        int[] ownBits = new int[VectorModule.LANES];
        Arrays.setAll(ownBits, n -> 1 << n);
        constants.vector(api, ownBits);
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
