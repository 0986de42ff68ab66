package dev.lanewise.check;

import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;

/** An operation that a check adds to a program. It only looks, unless it says otherwise. */
public interface Probe extends Operation.External {
    /** Returns what carries it out for one batch object. */
    Extension.Handler handler(CheckedBatch checked, Origin origin);

    @Override
    default Effect effect() {
        return Effect.WRITES;
    }

    /**
     * Reports the lanes in which operand 0 is true, and has no result. It is called only if there are some, or if a
     * guarded probe near it has some, and may be put off to the end of its straight run of instructions.
     */
    interface Guarded extends Probe {
        @Override
        default boolean rare() {
            return true;
        }
    }
}
