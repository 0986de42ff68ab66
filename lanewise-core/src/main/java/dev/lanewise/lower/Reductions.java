package dev.lanewise.lower;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Value;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;

/** Subgroup arithmetic: reductions, scans and clustered reductions. */
final class Reductions {
    private Reductions() {}

    static void lower(Context context, SpirvInstruction in) {
        SubgroupOperations.requireSubgroupScope(context, in);
        Value[] values = context.values(in.operand(2)).clone();
        SpirvType type = context.resultType(in);
        for (int n = 0; n < values.length; n++) {
            values[n] = switch (in.opcode()) {
                case SpvOpGroupNonUniformLogicalAnd -> apply(context, in, "And", Op.BAND, Constant.TRUE, values[n]);
                case SpvOpGroupNonUniformLogicalOr -> apply(context, in, "Or", Op.BOR, Constant.FALSE, values[n]);
                case SpvOpGroupNonUniformLogicalXor -> apply(context, in, "Xor", Op.BXOR, Constant.FALSE, values[n]);
                case SpvOpGroupNonUniformFAdd,
                        SpvOpGroupNonUniformFMul,
                        SpvOpGroupNonUniformFMin,
                        SpvOpGroupNonUniformFMax -> floating(Floats.of(context, type), in, values[n]);
                default -> integer(Ints.of(context, type), in, values[n]);
            };
        }
        context.define(in, values);
    }

    static Value combine(Context context, Subgroup.Combine combine, Value value) {
        if (value.type() != combine.op().result()) {
            throw context.invalid("has an operand of the wrong type");
        }
        return context.builder().value(combine, value.type(), value);
    }

    private static Value floating(Floats floats, SpirvInstruction in, Value held) {
        Context context = floats.context();
        Value value = floats.open(held);
        return floats.close(
                switch (in.opcode()) {
                    case SpvOpGroupNonUniformFAdd ->
                        apply(context, in, "Add", floats.pick(Op.FADD), floats.constant(0), value);
                    case SpvOpGroupNonUniformFMul ->
                        apply(context, in, "Mul", floats.pick(Op.FMUL), floats.constant(1), value);
                    case SpvOpGroupNonUniformFMin ->
                        apply(
                                context,
                                in,
                                "Min",
                                floats.pick(Op.FMIN),
                                floats.constant(Double.POSITIVE_INFINITY),
                                value);
                    default ->
                        apply(
                                context,
                                in,
                                "Max",
                                floats.pick(Op.FMAX),
                                floats.constant(Double.NEGATIVE_INFINITY),
                                value);
                });
    }

    private static Value integer(Ints ints, SpirvInstruction in, Value value) {
        Context context = ints.context();
        Constant zero = ints.constant(0);
        Constant ones = ints.constant(-1);
        return ints.wrap(
                switch (in.opcode()) {
                    case SpvOpGroupNonUniformIAdd -> apply(context, in, "Add", ints.pick(Op.IADD), zero, value);
                    case SpvOpGroupNonUniformIMul ->
                        apply(context, in, "Mul", ints.pick(Op.IMUL), ints.constant(1), value);
                    case SpvOpGroupNonUniformSMin ->
                        apply(context, in, "Min", ints.pick(Op.IMIN_S), ints.greatest(), ints.signed(value));
                    case SpvOpGroupNonUniformSMax ->
                        apply(
                                context,
                                in,
                                "Max",
                                ints.pick(Op.IMAX_S),
                                (Constant) ints.signed(ints.least()),
                                ints.signed(value));
                    case SpvOpGroupNonUniformUMin -> apply(context, in, "Min", ints.pick(Op.IMIN_U), ones, value);
                    case SpvOpGroupNonUniformUMax -> apply(context, in, "Max", ints.pick(Op.IMAX_U), zero, value);
                    case SpvOpGroupNonUniformBitwiseAnd -> apply(context, in, "And", ints.pick(Op.IAND), ones, value);
                    case SpvOpGroupNonUniformBitwiseOr -> apply(context, in, "Or", ints.pick(Op.IOR), zero, value);
                    default -> apply(context, in, "Xor", ints.pick(Op.IXOR), zero, value);
                });
    }

    private static Value apply(
            Context context, SpirvInstruction in, String verb, Op op, Constant identity, Value value) {
        int operation = in.operand(1);
        String prefix = switch (operation) {
            case SpvGroupOperationReduce -> "subgroup";
            case SpvGroupOperationInclusiveScan -> "subgroupInclusive";
            case SpvGroupOperationExclusiveScan -> "subgroupExclusive";
            case SpvGroupOperationClusteredReduce -> "subgroupClustered";
            default -> throw context.unsupported("partitioned subgroup operations");
        };
        Subgroup.Span span = operation == SpvGroupOperationInclusiveScan
                ? Subgroup.Span.INCLUSIVE
                : operation == SpvGroupOperationExclusiveScan ? Subgroup.Span.EXCLUSIVE : Subgroup.Span.ALL;
        int cluster =
                operation == SpvGroupOperationClusteredReduce ? SubgroupOperations.cluster(context, in.operand(3)) : 0;
        return combine(context, new Subgroup.Combine(prefix.concat(verb), op, identity, span, cluster, false), value);
    }
}
