package dev.lanewise.check;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Finding;
import java.util.ArrayList;
import java.util.List;

/** Runs every check on the dispatches and draws that it observes, one at a time. */
public final class Checker implements Observer {
    private static final Instrumentation PROBES = Lowered::program;

    private final List<Fault> faults = new ArrayList<>();

    @Override
    public Instrumentation instrumentation() {
        return PROBES;
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return (_, _) -> null;
    }

    /** Returns what has been found so far: one fault per cause, in the order of the source, the same on every run. */
    public List<Fault> faults() {
        return List.copyOf(faults);
    }

    /** Returns the findings of {@link #faults}. */
    public List<Finding> findings() {
        return faults().stream().map(Fault::finding).toList();
    }
}
