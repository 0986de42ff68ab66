package dev.lanewise.check;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelGLCompute;

import dev.lanewise.check.limits.LimitCheck;
import dev.lanewise.check.limits.Profile;
import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Grid;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.DrawTargets;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs every check on the dispatches and draws that it observes, one at a time. */
public final class Checker implements Observer {
    /** A {@linkplain #state state} that is told of each command's end. */
    public interface Listener {
        void commandEnded();
    }

    /** The most shaders whose analyses are kept. */
    private static final int MOST_ANALYSED = 512;

    private final Checks checks;
    private final IdentityHashMap<Lowered, States> analyses = new IdentityHashMap<>();
    private final FaultLog log = new FaultLog();
    private final States states = new States();
    private final List<CheckedStage> stages = new ArrayList<>();
    private long runs;

    public Checker() {
        this(List.of());
    }

    /** Runs further checks after the standard ones. They may mark results as undefined. */
    public Checker(List<? extends Check> further) {
        this(Profile.DESKTOP, further);
    }

    /** The same, and holds shaders and commands to the limits of a profile. */
    public Checker(Profile profile, List<? extends Check> further) {
        List<Check> more = new ArrayList<>(further);
        more.add(new LimitCheck(profile));
        this.checks = Checks.with(more);
    }

    /** This checker, for one command. */
    private record Bound(Command command, Checks instrumentation) implements Observer {
        Bound(Command command) {
            this(command, command.checker().checks.forCommand(command));
        }

        @Override
        public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
            return command.checker().watch(this, program, device, bindings);
        }

        @Override
        public Consumer<Finding> reporter() {
            return command.checker().reporter();
        }

        @Override
        public void commandEnded() {
            command.checker().commandEnded();
        }
    }

    @Override
    public Instrumentation instrumentation() {
        return checks;
    }

    @Override
    public Observer boundTo(Bindings bindings) {
        return new Bound(new Command(this, bindings, List.of(), null, null));
    }

    @Override
    public Observer forDispatch(Lowered shader, Bindings bindings, Grid grid, Device device) {
        Command.Dispatch dispatch =
                shader.stage() == SpvExecutionModelGLCompute ? new Command.Dispatch(shader, grid, device) : null;
        return new Bound(new Command(this, bindings, List.of(shader), dispatch, null));
    }

    @Override
    public Observer forDraw(Bindings bindings, DrawTargets targets) {
        Lowered fragment = targets.fragment();
        List<Lowered> shaders = fragment == null ? List.of(targets.producer()) : List.of(targets.producer(), fragment);
        return new Bound(new Command(this, bindings, shaders, null, targets));
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return watch(new Bound(new Command(this, bindings, List.of(), null, null), checks), program, device, bindings);
    }

    private synchronized Extension watch(Bound bound, Program program, Device device, Bindings bindings) {
        for (CheckedStage earlier : stages) {
            if (earlier.runs(program)) {
                earlier.retireBatches();
                return earlier;
            }
        }
        CheckedStage stage = new CheckedStage(bound.command(), program, device, bindings);
        stages.add(stage);
        bound.instrumentation().all().forEach(check -> check.begin(stage));
        return stage;
    }

    synchronized States analyses(Lowered shader) {
        if (analyses.size() == MOST_ANALYSED && !analyses.containsKey(shader)) {
            analyses.clear();
        }
        return analyses.computeIfAbsent(shader, _ -> new States());
    }

    /** Numbers the runs of batches that start one after another, through all stages of a command. */
    synchronized long nextRun() {
        return runs++;
    }

    /** Returns a check's state that outlasts commands. */
    public <T> T state(Class<T> kind, Supplier<T> fresh) {
        return states.get(kind, fresh);
    }

    @Override
    public Consumer<Finding> reporter() {
        return this::report;
    }

    private synchronized void report(Finding finding) {
        Origin place = new Origin(finding.location(), -1);
        Cause cause = new Cause(
                finding.kind(), finding.severity(), Objects.requireNonNullElse(finding.rule(), ""), place, place);
        log.add(cause, 0, finding.count(), () -> new Fault(finding, List.of()));
    }

    @Override
    public synchronized void commandEnded() {
        for (CheckedStage stage : stages) {
            stage.retireBatches();
            log.addCommand(stage.logs());
        }
        stages.clear();
        runs = 0;
        states.all(Listener.class).forEach(Listener::commandEnded);
    }

    /** Returns what the commands that have ended hold: one fault per cause, in the order of the source, the same on every run. */
    public synchronized List<Fault> faults() {
        return log.faults();
    }

    /** Returns {@link #faults}, and forgets them and the clues. */
    public synchronized List<Fault> drain() {
        List<Fault> faults = log.faults();
        log.clear();
        return faults;
    }

    /** Returns notes on what is no fault in itself, but may explain a wrong result. */
    public synchronized List<Fault> clues() {
        return log.clues();
    }

    /** Returns the findings of {@link #faults}. */
    public List<Finding> findings() {
        return faults().stream().map(Fault::finding).toList();
    }
}
