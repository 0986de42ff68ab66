package dev.lanewise.lower.subgroup;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.BitFields;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.Collections;
import java.util.List;

/** Ballots, the arithmetic on them, and the built-in masks. Bits at or above the subgroup's size never count. */
public final class Ballots {
    private static final int WORDS = 4;

    private Ballots() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpGroupNonUniformBallot, SpvOpSubgroupBallotKHR -> ballot(context, in);
            case SpvOpGroupNonUniformInverseBallot -> extract(context, in, SubgroupOperations.lane(context));
            case SpvOpGroupNonUniformBallotBitExtract -> extract(context, in, context.word(in.operand(2)));
            case SpvOpGroupNonUniformBallotBitCount -> count(context, in);
            case SpvOpGroupNonUniformBallotFindLSB -> find(context, in, false);
            case SpvOpGroupNonUniformBallotFindMSB -> find(context, in, true);
            default -> {
                return false;
            }
        }
        return true;
    }

    /** Returns one word of a built-in mask. */
    public static Value mask(Context context, int builtIn, int word) {
        Value lane = SubgroupOperations.lane(context);
        Value next = context.op(Op.IADD, lane, Constant.i32(1));
        return switch (builtIn) {
            case SpvBuiltInSubgroupLtMask -> below(context, lane, word);
            case SpvBuiltInSubgroupLeMask -> below(context, next, word);
            case SpvBuiltInSubgroupEqMask -> between(context, lane, next, word);
            case SpvBuiltInSubgroupGeMask -> between(context, lane, SubgroupOperations.size(context), word);
            default -> between(context, next, SubgroupOperations.size(context), word);
        };
    }

    private static Value between(Context context, Value from, Value end, int word) {
        return context.op(Op.IXOR, below(context, from, word), below(context, end, word));
    }

    /** Returns one word of the mask of the lanes below {@code end}. */
    private static Value below(Context context, Value end, int word) {
        Value count = context.op(Op.IMAX_S, context.op(Op.ISUB, end, Constant.i32(32 * word)), Constant.ZERO);
        return BitFields.lowBits(new Ints(context, 32), count);
    }

    private static void ballot(Context context, SpirvInstruction in) {
        Value predicate = context.scalar(SubgroupOperations.value(context, in));
        if (predicate.type() != Type.BOOL) {
            throw context.invalid("needs a boolean");
        }
        List<Type> words = Collections.nCopies(WORDS, Type.I32);
        Subgroup ballot = new Subgroup.Ballot("subgroupBallot");
        context.define(
                in, context.builder().values(ballot, words, List.of(predicate)).toArray(new Value[0]));
    }

    private static void extract(Context context, SpirvInstruction in, Value index) {
        Value[] ballot = context.values(SubgroupOperations.value(context, in));
        Value word = ballot[0];
        for (int n = 1; n < WORDS; n++) {
            word = context.select(context.op(Op.ILT_U, index, Constant.i32(32 * n)), word, ballot[n]);
        }
        Value bit = context.op(Op.IAND, context.op(Op.ISHR_U, word, index), Constant.i32(1));
        context.define(in, context.op(Op.INE, bit, Constant.ZERO));
    }

    private static void count(Context context, SpirvInstruction in) {
        SubgroupOperations.requireSubgroupScope(context, in);
        Value[] ballot = context.values(in.operand(2));
        Value end = switch (in.operand(1)) {
            case SpvGroupOperationReduce -> SubgroupOperations.size(context);
            case SpvGroupOperationInclusiveScan ->
                context.op(Op.IADD, SubgroupOperations.lane(context), Constant.i32(1));
            case SpvGroupOperationExclusiveScan -> SubgroupOperations.lane(context);
            default -> throw context.invalid("is neither a reduction nor a scan");
        };
        Value sum = Constant.ZERO;
        for (int n = 0; n < WORDS; n++) {
            sum = context.op(
                    Op.IADD, sum, context.op(Op.IPOPCOUNT, context.op(Op.IAND, ballot[n], below(context, end, n))));
        }
        context.define(in, Ints.of(context, context.resultType(in)).fromWord(sum));
    }

    /** An empty ballot has no defined answer; it gives all ones, as GPUs mostly do. */
    private static void find(Context context, SpirvInstruction in, boolean highest) {
        Value[] ballot = context.values(SubgroupOperations.value(context, in));
        Value found = Constant.i32(-1);
        for (int step = 0; step < WORDS; step++) {
            int n = highest ? step : WORDS - 1 - step;
            Value word = context.op(Op.IAND, ballot[n], below(context, SubgroupOperations.size(context), n));
            Value place = highest
                    ? context.op(Op.ISUB, Constant.i32(32 * n + 31), context.op(Op.ILEADING_ZEROS, word))
                    : context.op(Op.IADD, context.op(Op.ITRAILING_ZEROS, word), Constant.i32(32 * n));
            found = context.select(context.op(Op.IEQ, word, Constant.ZERO), found, place);
        }
        context.define(in, Ints.of(context, context.resultType(in)).fromWord(found));
    }
}
