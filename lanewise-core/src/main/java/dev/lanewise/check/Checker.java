package dev.lanewise.check;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Runs every check on the dispatches and draws that it observes, one at a time. */
public final class Checker implements Observer {
    private final Ledger ledger = new Ledger();
    private final Pages pages = new Pages();
    private final List<Watch> watches = new ArrayList<>();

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
        return Probes.DISTINCT;
    }

    @Override
    public Observer boundTo(Bindings bindings) {
        return new Bound(this, Probes.of(bindings));
    }

    @Override
    public synchronized Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        for (Watch earlier : watches) {
            if (earlier.watches(program)) {
                earlier.resume();
                return earlier;
            }
        }
        watches.add(new Watch(shader, program, bindings, pages));
        return watches.getLast();
    }

    @Override
    public Consumer<Finding> reporter() {
        return this::report;
    }

    private synchronized void report(Finding finding) {
        Location place = finding.location();
        Cause cause = new Cause(
                finding.kind(), finding.severity(), Objects.requireNonNullElse(finding.rule(), ""), place, place);
        ledger.add(cause, 0, finding.count(), () -> new Fault(finding, List.of()));
    }

    @Override
    public synchronized void commandEnded() {
        watches.forEach(watch -> ledger.addCommand(watch.ledgers()));
        watches.clear();
        pages.reclaim();
    }

    /** Returns what the commands that have ended hold: one fault per cause, in the order of the source, the same on every run. */
    public synchronized List<Fault> faults() {
        return ledger.faults();
    }

    /** Returns notes on what is no fault in itself, but may explain a wrong result. */
    public synchronized List<Fault> clues() {
        return ledger.clues();
    }

    /** Returns the findings of {@link #faults}. */
    public List<Finding> findings() {
        return faults().stream().map(Fault::finding).toList();
    }
}
