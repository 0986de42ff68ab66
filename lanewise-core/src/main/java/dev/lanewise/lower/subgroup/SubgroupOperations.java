package dev.lanewise.lower.subgroup;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Comparisons;
import dev.lanewise.spirv.SpirvInstruction;
import org.jspecify.annotations.Nullable;

/** Votes, broadcasts, shuffles, reductions and scans. They are named as in GLSL. */
public final class SubgroupOperations {
    private static final int QUAD = 4;

    private SubgroupOperations() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        int opcode = in.opcode();
        if (opcode >= SpvOpGroupNonUniformIAdd && opcode <= SpvOpGroupNonUniformLogicalXor) {
            Reductions.lower(context, in);
            return true;
        }
        switch (opcode) {
            case SpvOpGroupNonUniformElect -> {
                requireSubgroupScope(context, in);
                context.define(in, context.builder().value(new Subgroup.Elect("subgroupElect"), Type.BOOL));
            }
            case SpvOpGroupNonUniformAll, SpvOpSubgroupAllKHR -> vote(context, in, "subgroupAll", Op.BAND, 0);
            case SpvOpGroupNonUniformAny, SpvOpSubgroupAnyKHR -> vote(context, in, "subgroupAny", Op.BOR, 0);
            case SpvOpGroupNonUniformQuadAllKHR -> vote(context, in, "subgroupQuadAll", Op.BAND, QUAD);
            case SpvOpGroupNonUniformQuadAnyKHR -> vote(context, in, "subgroupQuadAny", Op.BOR, QUAD);
            case SpvOpGroupNonUniformAllEqual, SpvOpSubgroupAllEqualKHR -> allEqual(context, in);
            case SpvOpGroupNonUniformBroadcastFirst, SpvOpSubgroupFirstInvocationKHR ->
                context.define(
                        in, each(context, new Subgroup.First("subgroupBroadcastFirst"), value(context, in), null));
            case SpvOpGroupNonUniformBroadcast, SpvOpSubgroupReadInvocationKHR ->
                shuffle(context, in, "subgroupBroadcast", argument(context, in));
            case SpvOpGroupNonUniformShuffle -> shuffle(context, in, "subgroupShuffle", argument(context, in));
            case SpvOpGroupNonUniformShuffleXor -> relative(context, in, "subgroupShuffleXor", Op.IXOR);
            case SpvOpGroupNonUniformShuffleUp -> relative(context, in, "subgroupShuffleUp", Op.ISUB);
            case SpvOpGroupNonUniformShuffleDown -> relative(context, in, "subgroupShuffleDown", Op.IADD);
            case SpvOpGroupNonUniformRotateKHR -> rotate(context, in);
            case SpvOpGroupNonUniformPartitionEXT -> Partitions.partition(context, in);
            case SpvOpGroupNonUniformQuadBroadcast -> quadBroadcast(context, in);
            case SpvOpGroupNonUniformQuadSwap -> quadSwap(context, in);
            default -> {
                return false;
            }
        }
        return true;
    }

    static Value lane(Context context) {
        return context.builtIn(SpvBuiltInSubgroupLocalInvocationId, 0);
    }

    public static Value size(Context context) {
        return context.builtIn(SpvBuiltInSubgroupSize, 0);
    }

    static void requireSubgroupScope(Context context, SpirvInstruction in) {
        if (context.constant(in.operand(0)) != SpvScopeSubgroup) {
            throw context.invalid("has a scope other than Subgroup, which Vulkan forbids");
        }
    }

    /** Returns the size of a cluster. */
    static int cluster(Context context, int id) {
        int size = context.constant(id);
        if (size < 1 || Integer.bitCount(size) != 1) {
            throw context.invalid("has a cluster size that is not a power of two");
        }
        return size;
    }

    /** Returns the id of the first operand after the scope, which the instructions of extensions mostly lack. */
    static int value(Context context, SpirvInstruction in) {
        if (!hasScope(in)) {
            return in.operand(0);
        }
        requireSubgroupScope(context, in);
        return in.operand(1);
    }

    private static boolean hasScope(SpirvInstruction in) {
        return in.opcode() <= SpvOpGroupNonUniformQuadSwap || in.opcode() == SpvOpGroupNonUniformRotateKHR;
    }

    private static Value argument(Context context, SpirvInstruction in) {
        return context.word(in.operand(hasScope(in) ? 2 : 1));
    }

    private static Value[] each(Context context, Subgroup operation, int id, @Nullable Value lane) {
        Value[] values = context.values(id).clone();
        for (int n = 0; n < values.length; n++) {
            values[n] = lane == null
                    ? context.builder().value(operation, values[n].type(), values[n])
                    : context.builder().value(operation, values[n].type(), values[n], lane);
        }
        return values;
    }

    private static void vote(Context context, SpirvInstruction in, String name, Op op, int cluster) {
        context.define(in, vote(context, name, op, cluster, context.scalar(value(context, in))));
    }

    private static Value vote(Context context, String name, Op op, int cluster, Value predicate) {
        Subgroup.Combine vote =
                new Subgroup.Combine(name, op, Constant.of(op == Op.BAND), Subgroup.Span.ALL, cluster, cluster != 0);
        return Reductions.combine(context, vote, predicate);
    }

    private static void allEqual(Context context, SpirvInstruction in) {
        int id = value(context, in);
        Value[] own = context.values(id);
        Value[] first = each(context, new Subgroup.First("subgroupAllEqual"), id, null);
        Value same = Constant.TRUE;
        for (int n = 0; n < own.length; n++) {
            same = context.op(
                    Op.BAND, same, Comparisons.equal(context, context.module().typeOf(id), own[n], first[n]));
        }
        context.define(in, vote(context, "subgroupAllEqual", Op.BAND, 0, same));
    }

    private static void shuffle(Context context, SpirvInstruction in, String name, Value from) {
        boolean quad = in.opcode() == SpvOpGroupNonUniformQuadBroadcast || in.opcode() == SpvOpGroupNonUniformQuadSwap;
        context.define(in, each(context, new Subgroup.Shuffle(name, quad), value(context, in), from));
    }

    /** The distance is unsigned, so it is capped lest a huge one wrap round to a lane that exists. */
    private static void relative(Context context, SpirvInstruction in, String name, Op op) {
        Value distance = context.op(Op.IMIN_U, argument(context, in), Constant.i32(1 << 16));
        shuffle(context, in, name, context.op(op, lane(context), distance));
    }

    private static void rotate(Context context, SpirvInstruction in) {
        boolean clustered = in.count() > 3;
        Value span = clustered ? Constant.i32(cluster(context, in.operand(3))) : size(context);
        Value within = context.op(Op.ISUB, span, Constant.i32(1));
        Value moved = context.op(Op.IAND, context.op(Op.IADD, lane(context), argument(context, in)), within);
        Value start = context.op(Op.IAND, lane(context), context.op(Op.IXOR, within, Constant.i32(-1)));
        shuffle(
                context,
                in,
                clustered ? "subgroupClusteredRotate" : "subgroupRotate",
                context.op(Op.IOR, start, moved));
    }

    private static void quadBroadcast(Context context, SpirvInstruction in) {
        Value index = argument(context, in);
        Value from = context.op(Op.IOR, context.op(Op.IAND, lane(context), Constant.i32(-QUAD)), index);
        Value inside = context.op(Op.ILT_U, index, Constant.i32(QUAD));
        shuffle(context, in, "subgroupQuadBroadcast", context.select(inside, from, Constant.i32(-1)));
    }

    private static void quadSwap(Context context, SpirvInstruction in) {
        int direction = context.constant(in.operand(2));
        String name = switch (direction) {
            case 0 -> "subgroupQuadSwapHorizontal";
            case 1 -> "subgroupQuadSwapVertical";
            case 2 -> "subgroupQuadSwapDiagonal";
            default -> throw context.invalid("has a direction other than 0, 1 and 2");
        };
        shuffle(context, in, name, context.op(Op.IXOR, lane(context), Constant.i32(direction + 1)));
    }
}
