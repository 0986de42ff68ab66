package dev.lanewise.check;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.function.Function;

/** Reports the indices and accesses of one batch that have failed their test. */
record BoundsCheck(Lookout lookout) {
    void index(Probe.BadIndex probe, Location location, Call call) {
        if (probe.width() > 0 && isRobust(call, 3)) {
            return;
        }
        long[] lanes = lookout.flagged(call);
        for (int lane = Masks.next(lanes, 0); probe.width() > 0 && lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            // A buffer may end before its last element's padding does.
            long end = call.bits(4, lane) * Math.min(probe.width(), 4) + probe.width();
            if (call.bits(1, lane) == call.bits(2, lane) && end <= bytes(call.bits(3, lane))) {
                Masks.set(lanes, lane, false);
            }
        }
        report(location, lanes, lane -> {
            long length = call.bits(2, lane);
            return " uses index " + call.bits(1, lane) + " in `" + probe.name() + "`, which has " + length
                    + (length == 1 ? " element" : " elements")
                    + (probe.width() > 0 ? " in the buffer that is bound" : "");
        });
    }

    void access(Probe.BadAccess probe, Location location, Call call) {
        if (isRobust(call, 1)) {
            return;
        }
        report(location, lookout.flagged(call), lane -> {
            int handle = (int) call.bits(1, lane);
            long offset = call.bits(2, lane) * Math.min(probe.width(), 4);
            Memory memory = lookout.program().memoryOf(Constant.i32(handle));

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
        if (!lookout.batch().context().bindings().robustBuffers()) {
            return false;
        }
        Memory memory =
                lookout.program().memoryOf(Constant.i32((int) call.bits(operand, Masks.next(call.active(), 0))));
        return memory != null && memory.space() instanceof Memory.Buffer;
    }

    private int bytes(long handle) {
        return lookout.batch().view((int) handle).bytes();
    }

    private void report(Location location, long[] lanes, Function<Integer, String> deed) {
        int lane = Masks.next(lanes, 0);
        if (lane >= 0) {
            lookout.report(
                    Cause.error(Kind.OUT_OF_BOUNDS, location),
                    Masks.count(lanes),
                    () -> lookout.fault(
                            Finding.error(Kind.OUT_OF_BOUNDS, location, lookout.describe(lane) + deed.apply(lane))
                                    .withHelp(
                                            "test or clamp the index before the access, even if the value is not used"),
                            "is out of bounds",
                            lane));
        }
    }
}
