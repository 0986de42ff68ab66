package dev.lanewise.check.undefined;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Value;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;

/** Why another check holds a result to be undefined. Such a result is reported at its operation, once it is used. */
public interface UndefinedResult {
    Kind kind();

    default Severity severity() {
        return Severity.ERROR;
    }

    /** Returns whether the marks of the batch's current run are true, for a check whose condition may be too wide. */
    default boolean stands(CheckedBatch checked) {
        return true;
    }

    /**
     * Words the fault at the operation. The place of the use, and the invocation, are added to it.
     *
     * @param shown the values that were given to {@link #mark}, in one lane where the result was undefined, in the form of
     *     {@link Constant#bits}
     */
    Fault explain(CheckedBatch checked, Origin origin, long[] shown);

    /**
     * Returns {@code value}, marked as undefined. The caller binds it in place of the original result.
     *
     * @param undefined a {@code BOOL} that says in which lanes; or the undefined bits, an {@code I64} for a 64-bit value
     *     and otherwise an {@code I32}
     */
    default Value mark(Builder out, Value value, Value undefined, List<Value> shown) {
        if (undefined instanceof Constant constant && constant.bits() == 0) {
            return value;
        }
        List<Value> operands = new ArrayList<>(List.of(value, undefined));
        operands.addAll(shown);
        return out.values(new UndefinedProbe.Mark(this), List.of(value.type()), operands)
                .getFirst();
    }
}
