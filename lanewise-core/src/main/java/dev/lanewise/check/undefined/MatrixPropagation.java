package dev.lanewise.check.undefined;

import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * How undefined values pass through a cooperative multiply-add. One in A spoils its row of the result and one in B its
 * column, so padding that is never stored does no harm. An integer zero settles a product; a float zero does not.
 */
final class MatrixPropagation {
    private MatrixPropagation() {}

    /** Returns the number of each result. */
    static List<? extends Value> of(
            Builder out, MatrixOperation.MultiplyAdd product, List<Value> values, List<Shadow> shadows) {
        int factors = product.a().length() + product.b().length();
        List<Value> numbers = shadows.stream().map(Shadow::number).toList();
        List<Value> addends = numbers.subList(factors, numbers.size());
        Value any = Constant.ZERO;
        for (Value number : numbers.subList(0, factors)) {
            any = Shadow.either(out, any, number);
        }
        if (any.equals(Constant.ZERO)) {
            return addends;
        }
        // Where lanes are missing their numbers are stale, and the divergence is the finding.
        Value lanes = combine(out, Op.IADD, Constant.i32(1));
        Value spreads = out.op(
                Op.BAND,
                out.op(Op.INE, combine(out, Op.IMAX_S, any), Constant.ZERO),
                out.op(Op.IEQ, lanes, Constant.i32(product.c().subgroupSize())));
        Label done = new Label(addends.stream().map(_ -> new Temp(Type.I32)).toList());
        out.block(done, () -> {
            out.branch(
                    spreads,
                    () -> {
                        List<Value> operands = new ArrayList<>(numbers);
                        for (int n = 0; n < factors; n++) {
                            operands.set(n, factor(out, values.get(n), shadows.get(n)));
                        }
                        Operation greatest = new MatrixOperation.MultiplyAdd(
                                product.a(), product.b(), product.c(), MatrixOperation.Term.GREATEST);
                        out.jump(
                                done,
                                out.values(greatest, Collections.nCopies(addends.size(), Type.I32), operands)
                                        .toArray(new Value[0]));
                    },
                    () -> {});
            out.jump(done, addends.toArray(new Value[0]));
        });
        return done.parameters();
    }

    /** Returns an element's number, or -1 where it is a defined integer zero. */
    private static Value factor(Builder out, Value value, Shadow shadow) {
        if (value.type() != Type.I32) {
            return shadow.number();
        }
        Value settles = out.op(Op.IEQ, out.op(Op.IOR, value, shadow.number()), Constant.ZERO);
        return out.select(settles, Constant.i32(-1), shadow.number());
    }

    private static Value combine(Builder out, Op op, Value value) {
        return out.value(new Subgroup.Combine("", op, Constant.ZERO, Subgroup.Span.ALL, 0, false), Type.I32, value);
    }
}
