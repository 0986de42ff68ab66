package dev.lanewise.engine;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.FrameLayout.Slot;
import dev.lanewise.backend.MachineCode;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Type;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An activation in machine code: fills in its frame, runs it, and carries out what it comes back for. */
final class NativeFrame implements Activation {
    private final Batch batch;
    private final MachineCode code;
    private final FrameLayout layout;
    private final NativeBlock block;
    private final NativeArguments arguments;
    private final long[] active;
    private final Plan.Port[] ports;
    private final @Nullable Slot[] inputs;
    private @Nullable NativeBlock directory;
    private Suspension.@Nullable Pause pause;
    private @Nullable Throwable failure;
    private int entry;

    /** While it {@linkplain #continueThrough continues through} a grid, the place in it of the last workgroup; else -1. */
    private long lastWorkgroup = -1;

    NativeFrame(Batch batch, MachineCode code) {
        this.batch = batch;
        this.code = code;
        this.layout = code.layout();
        this.block = new NativeBlock(layout.bytes());
        this.arguments = new NativeArguments(block, batch.lanes());
        this.active = Masks.of(batch.lanes());
        this.ports = batch.plan.ports().values().toArray(new Plan.Port[0]);
        this.inputs = new Slot[ports.length];
        for (int n = 0; n < ports.length; n++) {
            inputs[n] = layout.inputs().get(ports[n].input());
        }
        block.bytes.putInt(FrameLayout.LANES, batch.lanes());
        for (Suspension suspension : layout.suspensions()) {
            if (suspension instanceof Suspension.External external && isRare(external)) {
                block.bytes.putLong(FrameLayout.CALLBACK, NativeThreads.callback());
            }
        }
    }

    private static boolean isRare(Suspension.External external) {
        return ((Operation.External) external.instruction().operation()).rare();
    }

    @Override
    public void runPrologue() {
        block.bytes.putInt(FrameLayout.STOP, 0);
        directory = NativeDescriptors.write(batch, layout, block, directory);
        copyInputs(true);
        try {
            code.run(block.address, MachineCode.PROLOGUE);
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    @Override
    public void start() {
        copyInputs(false);
        block.write(layout.active(), Type.BOOL, batch.live());
        block.write(layout.helpers(), Type.BOOL, batch.helpers());
        block.bytes.putInt(FrameLayout.REMAINING, 0);
        block.bytes.putInt(FrameLayout.FUEL, FUEL);
        entry = MachineCode.START;
        lastWorkgroup = -1;
    }

    private void copyInputs(boolean perDispatch) {
        for (int n = 0; n < ports.length; n++) {
            Slot slot = inputs[n];
            Rate rate = ports[n].input() instanceof Input.Parameter parameter ? parameter.rate() : Rate.VARYING;
            if (slot != null && rate.perDispatch() == perDispatch) {
                Object array = batch.inputs[n];
                if (array == null) {
                    block.bytes.putLong(slot.offset(), batch.uniforms[n]);
                } else {
                    block.write(slot.offset(), slot.type(), array);
                }
            }
        }
    }

    /** Has a batch of one workgroup, which has just been started at {@code first}, run so many more of a grid. */
    void continueThrough(Grid grid, Dim3 first, int more, Input[] ids) {
        block.bytes.putInt(FrameLayout.REMAINING, more);
        lastWorkgroup =
                ((long) first.z() * grid.count().y() + first.y()) * grid.count().x() + first.x() + more;
        for (int axis = 0; axis < 3; axis++) {
            int base = grid.base().get(axis);
            block.bytes.putInt(
                    Objects.requireNonNull(layout.inputs().get(ids[axis])).offset(), base + first.get(axis));
            if (axis < 2) {
                block.bytes.putInt(FrameLayout.GRID + 8 * axis, base);
                block.bytes.putInt(
                        FrameLayout.GRID + 8 * axis + 4, base + grid.count().get(axis));
            }
        }
    }

    @Override
    public Outcome turn() {
        block.bytes.putInt(FrameLayout.SPLIT, batch.split() ? 1 : 0);
        NativeThreads thread = NativeThreads.enter(this);
        try {
            while (true) {
                entry = code.run(block.address, entry);
                if (layout.demotes()) {
                    noteHelpers();
                }
                Suspension suspension =
                        entry == MachineCode.DONE ? null : layout.suspensions().get(entry - 1);
                if (!(suspension instanceof Suspension.External external)) {
                    return end(suspension);
                }
                arguments.call(batch, external, activeLanes());
            }
        } finally {
            thread.leave();
        }
    }

    private Outcome end(@Nullable Suspension suspension) {
        if (suspension instanceof Suspension.Stopped stopped) {
            throw stopped(stopped.origin());
        }
        if (suspension instanceof Suspension.Pause paused) {
            pause = paused;
            block.bytes.putInt(FrameLayout.FUEL, FUEL);
            return Outcome.PAUSED;
        }
        return suspension == null ? Outcome.DONE : Outcome.AT_BARRIER;
    }

    private RuntimeException stopped(Origin origin) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException thrown
                ? thrown
                : watchdog().failure(origin, !origin.equals(batch.plan.source.origin()));
    }

    private void noteHelpers() {
        block.read(layout.helpers(), Type.BOOL, active);
        batch.demote(active);
    }

    Watchdog watchdog() {
        return batch.context().watchdog();
    }

    /** Makes the loops end. Any thread may call this. */
    void stop() {
        block.bytes.putInt(FrameLayout.STOP, 1);
    }

    /** Carries out a rare call for the code that is running. Returns whether it failed; nothing may be thrown there. */
    boolean callBack(int suspension) {
        try {
            if (layout.demotes()) {
                noteHelpers();
            }
            if (lastWorkgroup >= 0 && batch.invocations() instanceof WorkgroupLanes lanes) {
                lanes.moveTo(lanes.grid().count().cell(lastWorkgroup - block.bytes.getInt(FrameLayout.REMAINING)));
            }
            block.read(layout.reported(), Type.BOOL, active);
            arguments.call(batch, (Suspension.External) layout.suspensions().get(suspension - 1), active);
            Arrays.fill(active, 0);
            block.write(layout.reported(), Type.BOOL, active);
            return false;
        } catch (RuntimeException | Error e) {
            failure = e;
            return true;
        }
    }

    @Override
    public Loop loop() {
        Suspension.Pause paused = Objects.requireNonNull(pause);
        return new Loop(paused.origin(), paused.polls());
    }

    @Override
    public long[] activeLanes() {
        block.read(layout.active(), Type.BOOL, active);
        return active;
    }

    @Override
    public @Nullable Activation splitOff(long[] kept) {
        long others = 0;
        for (int mask : layout.waiting()) {
            for (int word = 0; word < kept.length; word++) {
                others |= block.bytes.getLong(mask + 8 * word) & ~kept[word];
            }
        }
        if (others == 0) {
            return null;
        }
        NativeFrame rest = new NativeFrame(batch, code);
        rest.block.bytes.put(0, block.bytes, 0, layout.bytes());
        rest.block.write(layout.active(), Type.BOOL, rest.active);
        rest.directory = directory;
        rest.entry = Objects.requireNonNull(pause).idle();
        for (int mask : layout.waiting()) {
            for (int word = 0; word < kept.length; word++) {
                long waiting = block.bytes.getLong(mask + 8 * word);
                block.bytes.putLong(mask + 8 * word, waiting & kept[word]);
                rest.block.bytes.putLong(mask + 8 * word, waiting & ~kept[word]);
            }
        }
        return rest;
    }
}
