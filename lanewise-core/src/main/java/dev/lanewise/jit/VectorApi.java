package dev.lanewise.jit;

import static java.lang.constant.ConstantDescs.CD_float;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.lanewise.ir.Type;
import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;

/** Writes calls of the Vector API. Each method takes its operands from the stack and leaves its result there. */
final class VectorApi {
    static final ClassDesc VECTOR = named("Vector");
    static final ClassDesc INTS = named("IntVector");
    static final ClassDesc FLOATS = named("FloatVector");
    static final ClassDesc LONGS = named("LongVector");
    static final ClassDesc MASK = named("VectorMask");
    static final ClassDesc SHUFFLE = named("VectorShuffle");
    static final ClassDesc SPECIES = named("VectorSpecies");
    static final ClassDesc INT_ARRAY = CD_int.arrayType();
    private static final ClassDesc OPERATORS = named("VectorOperators");

    /** The kinds of operator, by the interface that {@code VectorOperators} declares them with. */
    enum Operator {
        UNARY("Unary"),
        BINARY("Binary"),
        ASSOCIATIVE("Associative"),
        TERNARY("Ternary"),
        COMPARISON("Comparison"),
        CONVERSION("Conversion");

        final ClassDesc type;

        Operator(String name) {
            this.type = named("VectorOperators$" + name);
        }
    }

    final CodeBuilder code;

    VectorApi(CodeBuilder code) {
        this.code = code;
    }

    private static ClassDesc named(String name) {
        return ClassDesc.of("jdk.incubator.vector." + name);
    }

    static ClassDesc vectorOf(Type type) {
        return type == Type.F32 ? FLOATS : INTS;
    }

    static ClassDesc elementOf(Type type) {
        return type == Type.F32 ? CD_float : type == Type.I32 ? CD_int : CD_long;
    }

    void species(ClassDesc vector) {
        code.getstatic(vector, "SPECIES_PREFERRED", SPECIES);
    }

    void operator(Operator kind, String name) {
        code.getstatic(OPERATORS, name, kind.type);
    }

    void call(ClassDesc owner, String method, ClassDesc result, ClassDesc... parameters) {
        code.invokevirtual(owner, method, MethodTypeDesc.of(result, parameters));
    }

    void callStatic(ClassDesc owner, String method, ClassDesc... parameters) {
        code.invokestatic(owner, method, MethodTypeDesc.of(owner, parameters));
    }

    /** Takes a vector, a binary operator and a vector. */
    void binary(ClassDesc vector) {
        call(vector, "lanewise", vector, Operator.BINARY.type, VECTOR);
    }

    /** Takes a vector, a binary operator and a scalar. */
    void binary(ClassDesc vector, ClassDesc scalar) {
        call(vector, "lanewise", vector, Operator.BINARY.type, scalar);
    }

    /** Takes a species and a scalar. */
    void broadcast(Type type) {
        callStatic(vectorOf(type), "broadcast", SPECIES, elementOf(type));
    }

    /** Takes a species, an array and an index. */
    void load(Type type) {
        callStatic(vectorOf(type), "fromArray", SPECIES, elementOf(type).arrayType(), CD_int);
    }

    /** Takes a vector, an array and an index. */
    void store(Type type) {
        call(vectorOf(type), "intoArray", ConstantDescs.CD_void, elementOf(type).arrayType(), CD_int);
    }

    /** Takes the vector for lanes that are off, that for lanes that are on, and the mask. */
    void blend(Type type) {
        call(vectorOf(type), "blend", vectorOf(type), VECTOR, MASK);
    }

    /** Takes a vector, a comparison and a vector. */
    void compare(Type type) {
        call(vectorOf(type), "compare", MASK, Operator.COMPARISON.type, VECTOR);
    }

    /** Takes a mask, and makes it one for vectors of this type. */
    void castMask(Type type) {
        species(vectorOf(type));
        call(MASK, "cast", MASK, SPECIES);
    }
}
