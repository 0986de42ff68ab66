package dev.lanewise.engine;

import dev.lanewise.backend.MachineCode;
import dev.lanewise.device.Helpers;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.report.LanewiseException;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Whole subgroups side by side, with their private and workgroup memory. One thread uses it, for many runs in one
 * dispatch or draw: fill in the inputs, {@link #run}, read the outputs. Each run takes the best tier that there is.
 */
public final class Batch {
    /** Lanes are numbered in 16 bits. */
    private static final int MOST_LANES = 1 << 16;

    final Plan plan;
    final Memories memories;

    /** By the index of a {@link Plan.Port}: the arrays of the per-lane inputs, and the bits of the others. */
    final @Nullable Object[] inputs;

    final long[] uniforms;

    /** What the inputs that never change were last filled in for, or 0. It outlives a release. */
    long filledFor;

    /** Whether the interpreter's current run has done anything that would show if it were started again. */
    boolean hasEffects;

    private final int lanes;
    private final long[] populated;
    private final long[] live;
    private final long[] helpers;
    private final long[] filtered;
    private final Scheduler scheduler = new Scheduler(this);
    private Map<Instruction, Call> calls = Map.of();
    private @Nullable Use use;
    private @Nullable Activation main;
    private @Nullable MachineCode running;
    private @Nullable Object scratch;
    private boolean prologueDone;
    private boolean anyHelpers;

    /** What a batch has for one dispatch or draw. Its time in the interpreter counts for {@code wanted}. */
    record Use(Context context, Invocations invocations, Compilation own, Compilation wanted, boolean maySingle) {}

    /** {@code populated} has the lanes that may ever hold an invocation; its length gives a width of whole subgroups. */
    public Batch(Plan plan, Context context, long[] populated, Invocations invocations) {
        this(plan, populated, invocations.lanesPerWorkgroup());
        begin(use(plan, context, populated, invocations));
    }

    private Batch(Plan plan, long[] populated, int perWorkgroup) {
        this.plan = plan;
        this.lanes = 64 * populated.length;
        Objects.checkIndex(lanes - 1, MOST_LANES);
        this.populated = populated;
        this.live = Masks.of(lanes);
        this.helpers = Masks.of(lanes);
        this.filtered = Masks.of(lanes);
        this.memories = new Memories(plan.prepared().program(), lanes, perWorkgroup == 0 ? lanes : perWorkgroup);
        this.inputs = new Object[plan.ports().size()];
        this.uniforms = new long[inputs.length];
        for (Plan.Port port : plan.ports().values()) {
            inputs[port.index()] = port.perLane() ? Lanes.allocate(port.value().type(), lanes) : null;
        }
    }

    /** As the constructor, but takes a {@linkplain #release released} batch if there is one. Inputs then hold anything. */
    public static Batch acquire(Plan plan, Context context, long[] populated, Invocations invocations) {
        return acquire(plan, populated, use(plan, context, populated, invocations));
    }

    private static Use use(Plan plan, Context context, long[] populated, Invocations invocations) {
        Compilation compilation = plan.compilation(64 * populated.length, context.device());
        return new Use(context, invocations, compilation, compilation, false);
    }

    static Batch acquire(Plan plan, long[] populated, Use use) {
        Batch batch = plan.pool.take(populated);
        batch = batch != null
                ? batch
                : new Batch(plan, populated, use.invocations().lanesPerWorkgroup());
        batch.begin(use);
        return batch;
    }

    private void begin(Use next) {
        use = next;
        prologueDone = false;
        memories.bind(next.context().bindings());
    }

    /** Leaves the batch for a later dispatch or draw. Only for one whose last run has ended normally. */
    public void release() {
        use = null;
        scratch = null;
        calls = Map.of();
        memories.unbind();
        plan.pool.add(this);
    }

    Use use() {
        return Objects.requireNonNull(use, "the batch has been released");
    }

    /** Returns the width: a multiple of 64 and of the subgroup size. */
    public int lanes() {
        return lanes;
    }

    public int subgroupSize() {
        return context().device().subgroupSize();
    }

    public Context context() {
        return use().context();
    }

    public Invocations invocations() {
        return use().invocations();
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
        return Objects.requireNonNull(
                inputs[Objects.requireNonNull(plan.ports().get(input)).index()]);
    }

    /** Returns the register of an input for {@link #setUniform}, or 0 if the plan does not read it. */
    public int uniformInput(Input.Parameter input) {
        Plan.Port port = plan.ports().get(input);
        return port == null ? 0 : ~port.index();
    }

    /** Sets a uniform input. Those of a per-dispatch rate must be set before the first run. */
    public void setUniform(int register, long bits) {
        if (register < 0) {
            uniforms[~register] = bits;
        }
    }

    /** Returns the memory that a handle names. Private and workgroup memory is zeroed when a run starts. */
    public View view(int handle) {
        return memories.of(handle);
    }

    /** Runs the program in the given lanes, of which some start as helpers. */
    public void run(long[] lanesToRun, long[] helperLanes) {
        start(lanesToRun, helperLanes);
        finish();
    }

    /** Returns the activation, which has not taken a turn yet. */
    Activation start(long[] lanesToRun, long[] helperLanes) {
        context().watchdog().check(plan.source.origin(), false);
        System.arraycopy(lanesToRun, 0, live, 0, live.length);
        System.arraycopy(helperLanes, 0, helpers, 0, helpers.length);
        anyHelpers = Masks.any(helpers);
        hasEffects = false;
        Activation activation = bestTier();
        memories.clear();
        for (Extension extension : context().extensions()) {
            extension.started(this);
        }
        if (!prologueDone) {
            prologueDone = true;
            activation.runPrologue();
        }
        scheduler.start(activation);
        return activation;
    }

    private Activation bestTier() {
        use().wanted().request();
        MachineCode code = use().own().code();
        if (main == null || !Objects.equals(code, running)) {
            memories.interleavePrivate(code == null ? lanes : code.layout().privateLanes());
            main = code == null ? new Frame(this, plan.steps()) : new NativeFrame(this, code);
            running = code;
            prologueDone = false;
        }
        return main;
    }

    boolean isInterpreted() {
        return running == null;
    }

    /** Returns whether the run had better be given up, and its workgroups run singly in machine code. */
    boolean isSuperseded() {
        return use().maySingle()
                && isInterpreted()
                && !hasEffects
                && use().wanted().code() != null;
    }

    void finish() {
        while (!resume()) {
            Thread.onSpinWait();
        }
    }

    /** Runs on. Returns true when all lanes have ended, and false if they seem to wait for another batch or are superseded. */
    boolean resume() {
        if (!scheduler.resume()) {
            return false;
        }
        for (Extension extension : context().extensions()) {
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

    boolean isPopulated(long[] lanesWanted) {
        return Arrays.equals(populated, lanesWanted);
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
        return quadOperation || context().device().helpers() == Helpers.ACTIVE ? mask : withoutHelpers(mask);
    }

    void demote(long[] mask) {
        for (int word = 0; word < mask.length; word++) {
            helpers[word] |= mask[word];
            anyHelpers |= mask[word] != 0;
        }
    }

    /** Returns the one object that an extension may keep with a batch until it is released. */
    public <T> T scratch(Class<T> kind, Supplier<T> fresh) {
        if (scratch == null) {
            scratch = fresh.get();
        }
        return kind.cast(scratch);
    }

    /** Returns the call for an external instruction of the plan. */
    Call call(Instruction instruction) {
        hasEffects |= instruction.operation().effect() == Effect.WRITES;
        Call call = calls.get(instruction);
        if (call == null) {
            call = new Call(this, instruction, handler(instruction));
            calls = calls.isEmpty() ? new IdentityHashMap<>() : calls;
            calls.put(instruction, call);
        }
        return call;
    }

    private Extension.Handler handler(Instruction instruction) {
        for (Extension extension : context().extensions()) {
            Extension.Handler handler = extension.handler(instruction, this);
            if (handler != null) {
                return handler;
            }
        }
        String name = instruction.operation().getClass().getSimpleName();
        throw LanewiseException.unsupported(instruction.origin().location(), name + " operations in this stage");
    }
}
