package dev.lanewise.lower.subgroup;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.number.Comparisons;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/**
 * Partitioned subgroup operations, as a loop in which one subset at a time is active. The plain operation then covers
 * just that subset.
 */
final class Partitions {
    private static final String NAME = "subgroupPartition";
    private static final List<Type> BALLOT = Collections.nCopies(4, Type.I32);

    private Partitions() {}

    /** Gives each lane the ballot of those with an equal value. A NaN equals none, and is alone. */
    static void partition(Context context, SpirvInstruction in) {
        SpirvType type = context.module().typeOf(in.operand(0));
        Value[] key = context.values(in.operand(0));
        context.define(
                in, bySubset(context, key, (a, b) -> Comparisons.equal(context, type, a, b), () -> active(context)));
    }

    /** Returns what {@code operation} gives among the lanes that have the same ballot, which must name just those. */
    static Value[] within(Context context, int ballot, Supplier<Value[]> operation) {
        Value[] key = active(context);
        for (int n = 0; n < key.length; n++) {
            key[n] = context.op(Op.IAND, key[n], context.values(ballot)[n]);
        }
        return bySubset(context, key, (a, b) -> context.op(Op.IEQ, a, b), () -> {
            Value[] subset = active(context);
            Value strays = Constant.FALSE;
            for (int n = 0; n < key.length; n++) {
                strays = context.op(Op.BOR, strays, context.op(Op.INE, key[n], subset[n]));
            }
            UndefinedIf marker = new UndefinedIf(UndefinedIf.Reason.NOT_A_PARTITION, "subgroupPartitioned", List.of());
            Value[] results = operation.get();
            for (int n = 0; n < results.length; n++) {
                results[n] = context.builder().value(marker, results[n].type(), results[n], strays);
            }
            return results;
        });
    }

    private static Value[] active(Context context) {
        return context.builder()
                .values(new Subgroup.Ballot(NAME), BALLOT, List.of(Constant.TRUE))
                .toArray(new Value[0]);
    }

    private static Value[] bySubset(
            Context context, Value[] key, BinaryOperator<Value> equal, Supplier<Value[]> operation) {
        Builder out = context.builder();
        Label done = new Label();
        List<Value> results = new ArrayList<>();
        out.block(
                done,
                () -> out.loop(() -> {
                    Value same = Constant.TRUE;
                    for (Value own : key) {
                        same = context.op(
                                Op.BAND, same, equal.apply(own, out.value(new Subgroup.First(NAME), own.type(), own)));
                    }
                    // Helpers that a device leaves out of subgroup operations see no lane at all, and must not wait for
                    // a turn.
                    Value seen = out.value(
                            new Subgroup.Combine(NAME, Op.BOR, Constant.FALSE, Subgroup.Span.ALL, 0, false),
                            Type.BOOL,
                            Constant.TRUE);
                    Value first = context.op(
                            Op.BOR, out.value(new Subgroup.Elect(NAME), Type.BOOL), context.op(Op.BNOT, seen));
                    out.branch(
                            context.op(Op.BOR, same, first),
                            () -> {
                                results.addAll(List.of(operation.get()));
                                out.jump(done);
                            },
                            () -> {});
                }));
        results.replaceAll(context.scratch()::recall);
        return results.toArray(new Value[0]);
    }
}
