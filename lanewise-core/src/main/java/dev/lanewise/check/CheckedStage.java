package dev.lanewise.check;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.memory.Bindings;
import dev.lanewise.texture.BoundImages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One stage of one dispatch or draw under the checks. Its batches may run on several threads. */
public final class CheckedStage implements Extension {
    private final Command command;
    private final InstrumentedShader shader;
    private final Program program;
    private final Device device;
    private final Bindings bindings;
    private final States states = new States();
    private final Map<Batch, CheckedBatch> batches = new LinkedHashMap<>();
    private final FaultLog own = new FaultLog();
    private final List<FaultLog> logs = new ArrayList<>(List.of(own));
    private final List<Consumer<CheckedBatch>> onStart = new ArrayList<>();

    CheckedStage(Command command, Program program, Device device, Bindings bindings) {
        this.command = command;
        this.shader = InstrumentedShader.of(program);
        this.program = program;
        this.device = device;
        this.bindings = bindings;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (!(instruction.operation() instanceof Probe probe)) {
            return null;
        }
        CheckedBatch checked = checked(batch);
        if (observesBatches()) {
            return probe.handler(checked, instruction.origin());
        }
        Handler handler = probe.handler(checked, instruction.origin());
        return call -> {
            checked.catchUp();
            handler.run(call);
        };
    }

    private synchronized CheckedBatch checked(Batch batch) {
        CheckedBatch checked = batches.get(batch);
        if (checked == null) {
            checked = new CheckedBatch(this, batch);
            batches.put(batch, checked);
            logs.add(checked.log());
        }
        return checked;
    }

    @Override
    public void started(Batch batch) {
        if (!observesBatches()) {
            return;
        }
        CheckedBatch checked = checked(batch);
        checked.start(serial() ? checker().nextRun() : ((WorkgroupLanes) batch.invocations()).sequence());
        onStart.forEach(action -> action.accept(checked));
    }

    @Override
    public void finished(Batch batch) {
        if (observesBatches()) {
            checked(batch).finish();
        }
    }

    /** Where all probes are guarded, a run is noticed only once it reaches one, and its end never. */
    @Override
    public boolean observesBatches() {
        return serial() || !onStart.isEmpty() || !shader.isGuarded();
    }

    @Override
    public boolean serial() {
        return shader.serial();
    }

    @Override
    public boolean repeatable() {
        return true;
    }

    /** For {@link Check#begin}: asks for a call as each run of a batch starts, whether or not it will reach a probe. */
    public void onEachRun(Consumer<CheckedBatch> action) {
        onStart.add(action);
    }

    /** Returns a check's state for this stage, which all its threads share. */
    public <T> T state(Class<T> kind, Supplier<T> fresh) {
        return states.get(kind, fresh);
    }

    /** Reports a fault that no invocation has a part in. */
    public synchronized void report(Cause cause, Fault fault) {
        own.add(cause, -1, 1, () -> fault);
    }

    public BoundImages images() {
        return state(BoundImages.class, () -> new BoundImages(shader.lowered().resources(), bindings));
    }

    public Checker checker() {
        return command.checker();
    }

    public Command command() {
        return command;
    }

    public InstrumentedShader shader() {
        return shader;
    }

    /** Returns the program as it was instrumented. */
    public Program program() {
        return program;
    }

    public Device device() {
        return device;
    }

    public Bindings bindings() {
        return bindings;
    }

    synchronized List<FaultLog> logs() {
        return List.copyOf(logs);
    }

    @SuppressWarnings("ReferenceEquality") // Two stages of one pipeline may have equal programs.
    boolean runs(Program other) {
        return program == other;
    }

    /** Lets the batches go: the command has ended, or one part of a stage that runs in parts. */
    synchronized void retireBatches() {
        batches.values().forEach(CheckedBatch::retire);
        batches.clear();
    }
}
