package dev.lanewise.jit;

import static java.lang.constant.ConstantDescs.CD_boolean;
import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.Locale;

/**
 * Writes calls of the Vector API, each of which leaves its result on the stack. An operand is code that pushes it. That
 * for an array or an index may be written twice. Masks are of {@link Species#INTS} unless a method says otherwise.
 */
sealed class VectorApi permits Intrinsics {
    static final ClassDesc VECTOR = named("Vector");
    static final ClassDesc MASK = named("VectorMask");
    static final ClassDesc SHUFFLE = named("VectorShuffle");
    static final ClassDesc SPECIES = named("VectorSpecies");
    static final ClassDesc INT_ARRAY = CD_int.arrayType();
    private static final ClassDesc INTS = Species.INTS.vector;
    private static final ClassDesc OPERATORS = named("VectorOperators");

    final CodeBuilder code;

    VectorApi(CodeBuilder code) {
        this.code = code;
    }

    private static ClassDesc named(String name) {
        return ClassDesc.of(VectorModule.NAME + "." + name);
    }

    /** Applies an operator to one, two or three vectors. A comparison gives a mask of their species. */
    void lanewise(Species species, Operator operator, Runnable... operands) {
        ClassDesc[] parameters = new ClassDesc[operands.length];
        Arrays.fill(parameters, VECTOR);
        operands[0].run();
        parameters[0] = operator(operator);
        for (int n = 1; n < operands.length; n++) {
            operands[n].run();
        }
        if (operator.compares()) {
            call(species.vector, "compare", MASK, parameters);
        } else {
            call(species.vector, "lanewise", species.vector, parameters);
        }
    }

    /** Shifts all lanes by one count, which is below their width. */
    void shift(Species species, Operator operator, Runnable vector, Runnable count) {
        vector.run();
        ClassDesc kind = operator(operator);
        count.run();
        code.i2l();
        call(species.vector, "lanewise", species.vector, kind, CD_long);
    }

    /** Combines two masks with {@code AND}, {@code OR} or {@code XOR}. */
    void logic(Operator operator, Runnable a, Runnable b) {
        a.run();
        b.run();
        call(MASK, operator.name().toLowerCase(Locale.ROOT), MASK, MASK);
    }

    /** Takes {@code on} in the lanes of a mask of this species, and {@code off} in the others. */
    void blend(Species species, Runnable off, Runnable on, Runnable mask) {
        off.run();
        on.run();
        mask.run();
        call(species.vector, "blend", species.vector, VECTOR, MASK);
    }

    void rearrange(Runnable ints, Runnable shuffle) {
        ints.run();
        shuffle.run();
        call(INTS, "rearrange", INTS, SHUFFLE);
    }

    void castMask(Species from, Species to, Runnable mask) {
        mask.run();
        species(to);
        call(MASK, "cast", MASK, SPECIES);
    }

    void reinterpret(Species from, Species to, Runnable vector) {
        vector.run();
        String method = switch (to) {
            case INTS -> "reinterpretAsInts";
            case FLOATS -> "reinterpretAsFloats";
            case LONGS -> "reinterpretAsLongs";
        };
        call(VECTOR, method, to.vector);
    }

    void convert(Operator conversion, Species from, Species to, Runnable vector) {
        vector.run();
        ClassDesc kind = operator(conversion);
        code.iconst_0();
        call(VECTOR, "convert", VECTOR, kind, CD_int);
        code.checkcast(to.vector);
    }

    /** Gives every lane the bits of a long. */
    void broadcast(Species species, Runnable bits) {
        species(species);
        bits.run();
        if (species != Species.LONGS) {
            code.l2i();
        }
        if (species == Species.FLOATS) {
            code.invokestatic(ConstantDescs.CD_Float, "intBitsToFloat", MethodTypeDesc.of(CD_float, CD_int));
        }
        callStatic(species.vector, "broadcast", SPECIES, species.element);
    }

    /** Gives the mask that has every lane. */
    void allLanes() {
        species(Species.INTS);
        code.iconst_1().invokeinterface(SPECIES, "maskAll", MethodTypeDesc.of(MASK, CD_boolean));
    }

    /** Gives the mask for the low bits of a long. */
    void maskOf(Runnable bits) {
        species(Species.INTS);
        bits.run();
        callStatic(MASK, "fromLong", SPECIES, CD_long);
    }

    /** Gives a mask's lanes as the low bits of a long. */
    void bitsOf(Runnable mask) {
        mask.run();
        call(MASK, "toLong", CD_long);
    }

    void load(Species species, Runnable array, Runnable index) {
        species(species);
        array.run();
        index.run();
        callStatic(species.vector, "fromArray", SPECIES, species.element.arrayType(), CD_int);
    }

    /** Loads the ints at {@code offset} plus each of the indices that {@code map} holds from {@code first} on. */
    void gather(Runnable array, Runnable offset, Runnable map, Runnable first) {
        species(Species.INTS);
        array.run();
        offset.run();
        map.run();
        first.run();
        callStatic(INTS, "fromArray", SPECIES, INT_ARRAY, CD_int, INT_ARRAY, CD_int);
    }

    void store(Species species, Runnable array, Runnable index, Runnable vector) {
        vector.run();
        array.run();
        index.run();
        call(species.vector, "intoArray", CD_void, species.element.arrayType(), CD_int);
    }

    void storeMasked(Runnable array, Runnable index, Runnable ints, Runnable mask) {
        ints.run();
        array.run();
        index.run();
        mask.run();
        call(INTS, "intoArray", CD_void, INT_ARRAY, CD_int, MASK);
    }

    final void species(Species species) {
        code.getstatic(species.vector, "SPECIES_PREFERRED", SPECIES);
    }

    final void callStatic(ClassDesc owner, String method, ClassDesc... parameters) {
        code.invokestatic(owner, method, MethodTypeDesc.of(owner, parameters));
    }

    /** Pushes an operator, and returns the type by which methods take it. */
    private ClassDesc operator(Operator operator) {
        code.getstatic(OPERATORS, operator.name(), named("VectorOperators$" + operator.kind));
        return named("VectorOperators$" + (operator.kind.equals("Associative") ? "Binary" : operator.kind));
    }

    private void call(ClassDesc owner, String method, ClassDesc result, ClassDesc... parameters) {
        code.invokevirtual(owner, method, MethodTypeDesc.of(result, parameters));
    }
}
