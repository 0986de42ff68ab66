package dev.lanewise.check.bounds;

import dev.lanewise.check.Cause;
import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Elements;
import dev.lanewise.check.Fault;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reports the indices and accesses of one batch that have failed their test. */
record BoundsReports(CheckedBatch checked) {
    void index(BoundsProbes.BadIndex probe, Origin origin, Call call) {
        long[] lanes = checked.flagged(call);
        boolean inBuffer = probe.width() > 0;
        for (int lane = Masks.next(lanes, 0); inBuffer && lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            // A buffer may end before its last element's padding does.
            int handle = (int) call.bits(3, lane);
            long end = call.bits(4, lane) * Math.min(probe.width(), 4) + probe.width();
            if (isHarmless(handle) || (call.bits(1, lane) == call.bits(2, lane) && end <= bytes(handle))) {
                Masks.set(lanes, lane, false);
            }
        }
        report(origin, lanes, lane -> inBuffer ? (int) call.bits(3, lane) : Memory.NULL, lane -> {
            long length = call.bits(2, lane);
            Fault.Binding binding = inBuffer ? binding((int) call.bits(3, lane)) : null;
            return " uses index " + call.bits(1, lane) + " in `" + probe.name() + "`, which has " + length
                    + (length == 1 ? " element" : " elements")
                    + (!inBuffer
                            ? ""
                            : binding == null ? " in its buffer" : " in the buffer that is bound at " + binding);
        });
    }

    void access(BoundsProbes.BadAccess probe, Origin origin, Call call) {
        long[] lanes = checked.flagged(call);
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            Masks.set(lanes, lane, !isHarmless((int) call.bits(1, lane)));
        }
        report(origin, lanes, lane -> (int) call.bits(1, lane), lane -> {
            int handle = (int) call.bits(1, lane);
            long offset = call.bits(2, lane) * Math.min(probe.width(), 4);
            Memory memory = memory(handle);
            int bytes = bytes(handle);
            if (memory == null || memory.space() == Memory.Simple.DEVICE_ADDRESS) {
                return bytes == 0
                        ? " follows a pointer that leads to no buffer"
                        : " follows a pointer to byte " + offset + " of a buffer of " + bytes + " bytes";
            }
            return " accesses " + Elements.quoted(memory, handle, offset) + ", at byte " + offset + ", but "
                    + (bytes == 0 ? "nothing is bound there" : "only " + bytes + " bytes are bound");
        });
    }

    /** Returns whether a handle names a null descriptor, or one that the device guards. It never guards pointers or push constants. */
    private boolean isHarmless(int handle) {
        Fault.Binding binding = binding(handle);
        if (binding == null) {
            return false;
        }
        Bindings bindings = checked.stage().bindings();
        List<Descriptor> bound = bindings.at(binding.set(), binding.binding());
        return binding.element() < bound.size()
                && bound.get(binding.element()) instanceof BufferRange range
                && (bindings.robustBuffers() || range.storage().size() == 0);
    }

    private @Nullable Memory memory(int handle) {
        return checked.program().memoryOf(Constant.i32(handle));
    }

    private Fault.@Nullable Binding binding(int handle) {
        return Fault.Binding.of(memory(handle), handle);
    }

    private int bytes(int handle) {
        return checked.batch().view(handle).bytes();
    }

    private void report(Origin origin, long[] lanes, IntUnaryOperator handle, IntFunction<String> deed) {
        int lane = Masks.next(lanes, 0);
        if (lane >= 0) {
            checked.report(Cause.error(Kind.OUT_OF_BOUNDS, origin), lane, Masks.count(lanes), () -> {
                Finding finding = Finding.error(
                                Kind.OUT_OF_BOUNDS, origin.location(), checked.describe(lane) + deed.apply(lane))
                        .withHelp("test or clamp the index before the access, even if the value is not used");
                return checked.fault(finding, "is out of bounds", lane).withBinding(binding(handle.applyAsInt(lane)));
            });
        }
    }
}
