package dev.lanewise.engine;

import dev.lanewise.device.Helpers;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.report.LanewiseException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whole subgroups side by side, with their private and workgroup memory. One thread uses it, for many runs in one
 * dispatch or draw: fill in the inputs, {@link #run}, read the outputs.
 */
public final class Batch {
    /** Lanes are numbered in 16 bits. */
    private static final int MOST_LANES = 1 << 16;

    final Splats splats;
    final @Nullable Pattern[] patterns;

    /** How often each region ran since the profile was last told. */
    final int[] runs;

    private final Plan plan;
    private final Context context;
    private final Invocations invocations;
    private final int lanes;
    private final long[] populated;
    private final long[] live;
    private final long[] helpers;
    private final long[] filtered;
    private final Memories memories;
    private final @Nullable Call[] calls;
    private final Frame frame;
    private final Scheduler scheduler;
    private boolean anyHelpers;
    private @Nullable Object scratch;

    /** {@code populated} has the lanes that may ever hold an invocation; its length gives a width of whole subgroups. */
    public Batch(Plan plan, Context context, long[] populated, Invocations invocations) {
        this.plan = plan;
        this.context = context;
        this.invocations = invocations;
        this.lanes = 64 * populated.length;
        Objects.checkIndex(lanes - 1, MOST_LANES);
        this.populated = populated;
        this.live = Masks.of(lanes);
        this.helpers = Masks.of(lanes);
        this.filtered = Masks.of(lanes);
        this.splats = new Splats(lanes);
        this.patterns = new Pattern[plan.patterns];
        this.runs = new int[plan.regions];
        int perWorkgroup = invocations.lanesPerWorkgroup();
        this.memories = new Memories(plan.program, context.bindings(), lanes, perWorkgroup == 0 ? lanes : perWorkgroup);
        this.calls = new Call[plan.externals.size()];
        this.frame = new Frame(this, plan);
        this.scheduler = new Scheduler(plan, frame, context.watchdog());
    }

    /** Returns the width: a multiple of 64 and of the subgroup size. */
    public int lanes() {
        return lanes;
    }

    public int subgroupSize() {
        return context.device().subgroupSize();
    }

    public Context context() {
        return context;
    }

    public Invocations invocations() {
        return invocations;
    }

    /** Returns the lanes that the current run started with. */
    public long[] live() {
        return live;
    }

    /** Returns the lanes that started as helpers or have been demoted. */
    public long[] helpers() {
        return helpers;
    }

    public boolean hasHelpers() {
        return anyHelpers;
    }

    /** Returns the array to fill for a per-lane input of the plan: by its type an {@code int[]}, a {@code float[]} or a mask. */
    public Object input(Input input) {
        return frame.vectors[Objects.requireNonNull(plan.inputs.get(input))];
    }

    /** Returns the register of an input for {@link #setUniform}, or 0 if the plan does not read it. */
    public int uniformInput(Input.Parameter input) {
        return plan.inputs.getOrDefault(input, 0);
    }

    /** Sets a uniform input. Those of a per-dispatch rate must be set before the first run. */
    public void setUniform(int register, long bits) {
        if (register < 0) {
            frame.scalars[~register] = bits;
        }
    }

    /** Returns the memory that a handle names. Private and workgroup memory is zeroed when a run starts. */
    public View view(int handle) {
        return memories.of(handle);
    }

    /** Runs the program in the given lanes, of which some start as helpers. */
    public void run(long[] lanesToRun, long[] helperLanes) {
        start(lanesToRun, helperLanes);
        while (!resume()) {
            Thread.onSpinWait();
        }
    }

    void start(long[] lanesToRun, long[] helperLanes) {
        System.arraycopy(lanesToRun, 0, live, 0, live.length);
        System.arraycopy(helperLanes, 0, helpers, 0, helpers.length);
        anyHelpers = Masks.any(helpers);
        memories.clear();
        for (Extension extension : context.extensions()) {
            extension.started(this);
        }
        scheduler.start();
    }

    /** Runs on. Returns true when all lanes have ended, and false if they seem to wait for another batch. */
    boolean resume() {
        if (!scheduler.resume()) {
            return false;
        }
        for (Extension extension : context.extensions()) {
            extension.finished(this);
        }
        return true;
    }

    /** Returns whether subgroups have been split off to run apart, so that a call sees only some of a workgroup's lanes. */
    public boolean split() {
        return scheduler.isSplit();
    }

    long[] populated() {
        return populated;
    }

    /** Returns the lanes of a mask whose stores have an effect. The result is valid until the next such call. */
    public long[] withoutHelpers(long[] mask) {
        if (!anyHelpers) {
            return mask;
        }
        for (int word = 0; word < mask.length; word++) {
            filtered[word] = mask[word] & ~helpers[word];
        }
        return filtered;
    }

    /** Returns the lanes of a mask that count as active in a subgroup operation. Valid as {@link #withoutHelpers} is. */
    public long[] takingPart(long[] mask, boolean quadOperation) {
        return quadOperation || context.device().helpers() == Helpers.ACTIVE ? mask : withoutHelpers(mask);
    }

    void demote(long[] mask) {
        for (int word = 0; word < mask.length; word++) {
            helpers[word] |= mask[word];
        }
        anyHelpers = true;
    }

    /** Returns the accelerator's working space for this batch. */
    public <T> T scratch(Class<T> kind, Supplier<T> fresh) {
        if (scratch == null) {
            scratch = fresh.get();
        }
        return kind.cast(scratch);
    }

    Call call(int external) {
        Call call = calls[external];
        if (call == null) {
            Instruction instruction = plan.externals.get(external);
            call = new Call(frame, instruction, handler(instruction));
            calls[external] = call;
        }
        return call;
    }

    private Extension.Handler handler(Instruction instruction) {
        for (Extension extension : context.extensions()) {
            Extension.Handler handler = extension.handler(instruction, this);
            if (handler != null) {
                return handler;
            }
        }
        String name = instruction.operation().getClass().getSimpleName();
        throw LanewiseException.unsupported(instruction.origin().location(), name + " operations in this stage");
    }
}
