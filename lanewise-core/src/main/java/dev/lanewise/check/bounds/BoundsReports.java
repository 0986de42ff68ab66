package dev.lanewise.check.bounds;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Elements;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.function.Function;

/** Reports the indices and accesses of one batch that have failed their test. */
record BoundsReports(CheckedBatch checked) {
    void index(BoundsProbes.BadIndex probe, Origin origin, Call call) {
        if (probe.width() > 0 && isRobust(call, 3)) {
            return;
        }
        long[] lanes = checked.flagged(call);
        for (int lane = Masks.next(lanes, 0); probe.width() > 0 && lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            // A buffer may end before its last element's padding does.
            long end = call.bits(4, lane) * Math.min(probe.width(), 4) + probe.width();
            if (call.bits(1, lane) == call.bits(2, lane) && end <= bytes(call.bits(3, lane))) {
                Masks.set(lanes, lane, false);
            }
        }
        report(origin, lanes, lane -> {
            long length = call.bits(2, lane);
            return " uses index " + call.bits(1, lane) + " in `" + probe.name() + "`, which has " + length
                    + (length == 1 ? " element" : " elements")
                    + (probe.width() > 0 ? " in the buffer that is bound" : "");
        });
    }

    void access(BoundsProbes.BadAccess probe, Origin origin, Call call) {
        if (isRobust(call, 1)) {
            return;
        }
        report(origin, checked.flagged(call), lane -> {
            int handle = (int) call.bits(1, lane);
            long offset = call.bits(2, lane) * Math.min(probe.width(), 4);
            Memory memory = checked.program().memoryOf(Constant.i32(handle));

            int bytes = bytes(handle);
            if (memory == null || memory.space() == Memory.Simple.DEVICE_ADDRESS) {
                return bytes == 0
                        ? " follows a pointer that leads to no buffer"
                        : " follows a pointer to byte " + offset + " of a buffer of " + bytes + " bytes";
            }
            return " accesses `" + Elements.name(memory, handle, offset) + "`, at byte " + offset + ", but "
                    + (bytes == 0 ? "nothing is bound there" : "only " + bytes + " bytes are bound");
        });
    }

    /** Returns whether the device guards the memory in an operand. It never guards pointers or push constants. */
    private boolean isRobust(Call call, int operand) {
        if (!checked.batch().context().bindings().robustBuffers()) {
            return false;
        }
        Memory memory =
                checked.program().memoryOf(Constant.i32((int) call.bits(operand, Masks.next(call.active(), 0))));
        return memory != null && memory.space() instanceof Memory.Buffer;
    }

    private int bytes(long handle) {
        return checked.batch().view((int) handle).bytes();
    }

    private void report(Origin origin, long[] lanes, Function<Integer, String> deed) {
        int lane = Masks.next(lanes, 0);
        if (lane >= 0) {
            checked.report(
                    Cause.error(Kind.OUT_OF_BOUNDS, origin),
                    Masks.count(lanes),
                    () -> checked.fault(
                            Finding.error(
                                            Kind.OUT_OF_BOUNDS,
                                            origin.location(),
                                            checked.describe(lane) + deed.apply(lane))
                                    .withHelp(
                                            "test or clamp the index before the access, even if the value is not used"),
                            "is out of bounds",
                            lane));
        }
    }
}
