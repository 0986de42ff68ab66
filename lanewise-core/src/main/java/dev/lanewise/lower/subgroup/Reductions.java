package dev.lanewise.lower.subgroup;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;

/** Subgroup arithmetic: reductions and scans, also clustered and partitioned. */
final class Reductions {
    /** {@code verb} ends the operation's name in GLSL. */
    private record Fold(String verb, Op op, Constant identity) {}

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private Reductions() {}

    static void lower(Context context, SpirvInstruction in) {
        SubgroupOperations.requireSubgroupScope(context, in);
        boolean partitioned = in.operand(1) >= SpvGroupOperationPartitionedReduceEXT;
        context.define(
                in,
                partitioned
                        ? Partitions.within(context, in.operand(3), () -> combineAll(context, in))
                        : combineAll(context, in));
    }

    private static Value[] combineAll(Context context, SpirvInstruction in) {
        Value[] values = context.values(in.operand(2)).clone();
        SpirvType type = context.resultType(in);
        for (int n = 0; n < values.length; n++) {
            values[n] = switch (in.opcode()) {
                case SpvOpGroupNonUniformLogicalAnd ->
                    apply(context, in, new Fold("And", Op.BAND, Constant.TRUE), values[n]);
                case SpvOpGroupNonUniformLogicalOr ->
                    apply(context, in, new Fold("Or", Op.BOR, Constant.FALSE), values[n]);
                case SpvOpGroupNonUniformLogicalXor ->
                    apply(context, in, new Fold("Xor", Op.BXOR, Constant.FALSE), values[n]);
                case SpvOpGroupNonUniformFAdd,
                        SpvOpGroupNonUniformFMul,
                        SpvOpGroupNonUniformFMin,
                        SpvOpGroupNonUniformFMax -> floating(Floats.of(context, type), in, values[n]);
                default -> integer(Ints.of(context, type), in, values[n]);
            };
        }
        return values;
    }

    static Value combine(Context context, Subgroup.Combine combine, Value value) {
        if (value.type() != combine.op().result()) {
            throw context.invalid("has an operand of the wrong type");
        }
        return context.builder().value(combine, value.type(), value);
    }

    private static Value floating(Floats floats, SpirvInstruction in, Value held) {
        Fold fold = switch (in.opcode()) {
            case SpvOpGroupNonUniformFAdd -> new Fold("Add", floats.pick(Op.FADD), floats.constant(0));
            case SpvOpGroupNonUniformFMul -> new Fold("Mul", floats.pick(Op.FMUL), floats.constant(1));
            case SpvOpGroupNonUniformFMin -> new Fold("Min", floats.pick(Op.FMIN), floats.constant(INFINITY));
            default -> new Fold("Max", floats.pick(Op.FMAX), floats.constant(-INFINITY));
        };
        return floats.close(apply(floats.context(), in, fold, floats.open(held)));
    }

    private static Value integer(Ints ints, SpirvInstruction in, Value value) {
        Constant zero = ints.constant(0);
        Constant ones = ints.constant(-1);
        Fold fold = switch (in.opcode()) {
            case SpvOpGroupNonUniformIAdd -> new Fold("Add", ints.pick(Op.IADD), zero);
            case SpvOpGroupNonUniformIMul -> new Fold("Mul", ints.pick(Op.IMUL), ints.constant(1));
            case SpvOpGroupNonUniformSMin -> new Fold("Min", ints.pick(Op.IMIN_S), ints.greatest());
            case SpvOpGroupNonUniformSMax ->
                new Fold("Max", ints.pick(Op.IMAX_S), (Constant) ints.signed(ints.least()));
            case SpvOpGroupNonUniformUMin -> new Fold("Min", ints.pick(Op.IMIN_U), ones);
            case SpvOpGroupNonUniformUMax -> new Fold("Max", ints.pick(Op.IMAX_U), zero);
            case SpvOpGroupNonUniformBitwiseAnd -> new Fold("And", ints.pick(Op.IAND), ones);
            case SpvOpGroupNonUniformBitwiseOr -> new Fold("Or", ints.pick(Op.IOR), zero);
            default -> new Fold("Xor", ints.pick(Op.IXOR), zero);
        };
        boolean signed = in.opcode() == SpvOpGroupNonUniformSMin || in.opcode() == SpvOpGroupNonUniformSMax;
        return ints.wrap(apply(ints.context(), in, fold, signed ? ints.signed(value) : value));
    }

    private static Value apply(Context context, SpirvInstruction in, Fold fold, Value value) {
        int operation = in.operand(1);
        String prefix = switch (operation) {
            case SpvGroupOperationReduce -> "subgroup";
            case SpvGroupOperationInclusiveScan -> "subgroupInclusive";
            case SpvGroupOperationExclusiveScan -> "subgroupExclusive";
            case SpvGroupOperationClusteredReduce -> "subgroupClustered";
            case SpvGroupOperationPartitionedReduceEXT -> "subgroupPartitioned";
            case SpvGroupOperationPartitionedInclusiveScanEXT -> "subgroupPartitionedInclusive";
            case SpvGroupOperationPartitionedExclusiveScanEXT -> "subgroupPartitionedExclusive";
            default -> throw context.invalid("is neither a reduction nor a scan");
        };
        Subgroup.Span span = switch (operation) {
            case SpvGroupOperationInclusiveScan, SpvGroupOperationPartitionedInclusiveScanEXT ->
                Subgroup.Span.INCLUSIVE;
            case SpvGroupOperationExclusiveScan, SpvGroupOperationPartitionedExclusiveScanEXT ->
                Subgroup.Span.EXCLUSIVE;
            default -> Subgroup.Span.ALL;
        };
        int cluster =
                operation == SpvGroupOperationClusteredReduce ? SubgroupOperations.cluster(context, in.operand(3)) : 0;
        return combine(
                context,
                new Subgroup.Combine(prefix.concat(fold.verb), fold.op, fold.identity, span, cluster, false),
                value);
    }
}
