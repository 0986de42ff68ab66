package dev.lanewise.check;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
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

    private final Checks checks;
    private final FaultLog log = new FaultLog();
    private final States states = new States();
    private final List<CheckedStage> stages = new ArrayList<>();

    public Checker() {
        this(List.of());
    }

    /** Runs further checks after the standard ones. They may mark results as undefined. */
    public Checker(List<? extends Check> further) {
        this.checks = Checks.with(further);
    }

    /** This checker, for one command. */
    private record Bound(Checker checker, Instrumentation instrumentation) implements Observer {
        @Override
        public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
            return checker.watch(shader, program, device, bindings);
        }

        @Override
        public void commandEnded() {
            checker.commandEnded();
        }
    }

    @Override
    public Instrumentation instrumentation() {
        return checks;
    }

    @Override
    public Observer boundTo(Bindings bindings) {
        return new Bound(this, checks.boundTo(bindings));
    }

    @Override
    public synchronized Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        for (CheckedStage earlier : stages) {
            if (earlier.runs(program)) {
                earlier.retireBatches();
                return earlier;
            }
        }
        CheckedStage stage = new CheckedStage(this, program, device, bindings);
        stages.add(stage);
        checks.all().forEach(check -> check.begin(stage));
        return stage;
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
