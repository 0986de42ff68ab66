package dev.lanewise.jit;

import static dev.lanewise.jit.VectorApi.FLOATS;
import static dev.lanewise.jit.VectorApi.INTS;
import static dev.lanewise.jit.VectorApi.LONGS;
import static dev.lanewise.jit.VectorApi.MASK;
import static dev.lanewise.jit.VectorApi.VECTOR;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.jit.VectorApi.Operator;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the pure operations that the Vector API has. Booleans are masks of the integer species. */
final class VectorOps {
    private record Named(Operator kind, String name) {}

    private final VectorApi api;
    private final Consumer<Value> push;

    /** {@code push} puts a value's vector or mask on the stack. */
    VectorOps(VectorApi api, Consumer<Value> push) {
        this.api = api;
        this.push = push;
    }

    static boolean has(Op op) {
        return switch (op) {
            case BAND, BOR, BXOR, BNOT, BSELECT, ISELECT, FSELECT, F_TO_BITS, BITS_TO_F, IMULHI_U -> true;
            default -> named(op) != null;
        };
    }

    private static @Nullable Named named(Op op) {
        return switch (op) {
            case IADD, FADD -> new Named(Operator.ASSOCIATIVE, "ADD");
            case ISUB, FSUB -> new Named(Operator.BINARY, "SUB");
            case IMUL, FMUL -> new Named(Operator.ASSOCIATIVE, "MUL");
            case FDIV -> new Named(Operator.BINARY, "DIV");
            case IAND -> new Named(Operator.ASSOCIATIVE, "AND");
            case IOR -> new Named(Operator.ASSOCIATIVE, "OR");
            case IXOR -> new Named(Operator.ASSOCIATIVE, "XOR");
            case ISHL -> new Named(Operator.BINARY, "LSHL");
            case ISHR_S -> new Named(Operator.BINARY, "ASHR");
            case ISHR_U -> new Named(Operator.BINARY, "LSHR");
            case IMIN_S -> new Named(Operator.ASSOCIATIVE, "MIN");
            case IMAX_S -> new Named(Operator.ASSOCIATIVE, "MAX");
            case IMIN_U -> new Named(Operator.ASSOCIATIVE, "UMIN");
            case IMAX_U -> new Named(Operator.ASSOCIATIVE, "UMAX");
            case IABS, FABS -> new Named(Operator.UNARY, "ABS");
            case FNEG -> new Named(Operator.UNARY, "NEG");
            case FSQRT -> new Named(Operator.UNARY, "SQRT");
            case IPOPCOUNT -> new Named(Operator.UNARY, "BIT_COUNT");
            case ILEADING_ZEROS -> new Named(Operator.UNARY, "LEADING_ZEROS_COUNT");
            case ITRAILING_ZEROS -> new Named(Operator.UNARY, "TRAILING_ZEROS_COUNT");
            case IREVERSE -> new Named(Operator.UNARY, "REVERSE");
            case FFMA -> new Named(Operator.TERNARY, "FMA");
            case IEQ, FEQ -> new Named(Operator.COMPARISON, "EQ");
            case INE, FNE -> new Named(Operator.COMPARISON, "NE");
            case ILT_S, FLT -> new Named(Operator.COMPARISON, "LT");
            case ILE_S, FLE -> new Named(Operator.COMPARISON, "LE");
            case ILT_U -> new Named(Operator.COMPARISON, "ULT");
            case ILE_U -> new Named(Operator.COMPARISON, "ULE");
            case I_TO_F_S -> new Named(Operator.CONVERSION, "I2F");
            case F_TO_I_S -> new Named(Operator.CONVERSION, "F2I");
            default -> null;
        };
    }

    /** Leaves an operation's result on the stack. */
    void write(Op op, List<Value> operands) {
        Value a = operands.get(0);
        switch (op) {
            case BNOT -> {
                push.accept(a);
                api.call(MASK, "not", MASK);
            }
            case BAND, BOR, BXOR -> {
                push.accept(a);
                logic(op == Op.BAND ? "and" : op == Op.BOR ? "or" : "xor", operands.get(1));
            }
            case BSELECT -> {
                push.accept(operands.get(1));
                logic("xor", operands.get(2));
                logic("and", a);
                logic("xor", operands.get(2));
            }
            case ISELECT, FSELECT -> {
                push.accept(operands.get(2));
                push.accept(operands.get(1));
                push.accept(a);
                if (op == Op.FSELECT) {
                    api.castMask(Type.F32);
                }
                api.blend(op.result());
            }
            case F_TO_BITS, BITS_TO_F -> {
                push.accept(a);
                api.call(
                        VECTOR,
                        op == Op.F_TO_BITS ? "reinterpretAsInts" : "reinterpretAsFloats",
                        VectorApi.vectorOf(op.result()));
            }
            case IMULHI_U -> multiplyHigh(a, operands.get(1));
            default -> lanewise(op, Objects.requireNonNull(named(op)), operands);
        }
    }

    private void logic(String method, Value other) {
        push.accept(other);
        api.call(MASK, method, MASK, MASK);
    }

    private void lanewise(Op op, Named named, List<Value> operands) {
        Type type = operands.get(0).type();
        ClassDesc vector = VectorApi.vectorOf(type);
        push.accept(operands.get(0));
        api.operator(named.kind(), named.name());
        if ((op == Op.ISHL || op == Op.ISHR_S || op == Op.ISHR_U) && operands.get(1) instanceof Constant count) {
            api.code.loadConstant(count.asInt());
            api.binary(vector, ConstantDescs.CD_int);
            return;
        }
        operands.subList(1, operands.size()).forEach(push);
        switch (named.kind()) {
            case UNARY -> api.call(vector, "lanewise", vector, Operator.UNARY.type);
            case BINARY, ASSOCIATIVE -> api.binary(vector);
            case TERNARY -> api.call(FLOATS, "lanewise", FLOATS, Operator.TERNARY.type, VECTOR, VECTOR);
            case COMPARISON -> {
                api.compare(type);
                if (type == Type.F32) {
                    api.castMask(Type.I32);
                }
            }
            case CONVERSION -> {
                api.code.iconst_0();
                api.call(VECTOR, "convert", VECTOR, Operator.CONVERSION.type, ConstantDescs.CD_int);
                api.code.checkcast(VectorApi.vectorOf(op.result()));
            }
        }
    }

    /** Multiplies the even and the odd lanes as 64-bit lanes, and puts the upper halves together. */
    private void multiplyHigh(Value a, Value b) {
        half(a, "AND", 0xFFFF_FFFFL);
        api.operator(Operator.ASSOCIATIVE, "MUL");
        half(b, "AND", 0xFFFF_FFFFL);
        api.binary(LONGS);
        withLong("LSHR", 32);
        api.operator(Operator.ASSOCIATIVE, "OR");
        half(a, "LSHR", 32);
        api.operator(Operator.ASSOCIATIVE, "MUL");
        half(b, "LSHR", 32);
        api.binary(LONGS);
        withLong("AND", 0xFFFF_FFFF_0000_0000L);
        api.binary(LONGS);
        api.call(VECTOR, "reinterpretAsInts", INTS);
    }

    private void half(Value value, String operator, long operand) {
        push.accept(value);
        api.call(VECTOR, "reinterpretAsLongs", LONGS);
        withLong(operator, operand);
    }

    private void withLong(String operator, long operand) {
        api.operator(operator.equals("AND") ? Operator.ASSOCIATIVE : Operator.BINARY, operator);
        api.code.loadConstant(operand);
        api.binary(LONGS, ConstantDescs.CD_long);
    }
}
