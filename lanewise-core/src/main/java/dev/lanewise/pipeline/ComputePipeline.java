package dev.lanewise.pipeline;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Context;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Grid;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.engine.Watchdog;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.MatrixTarget;
import dev.lanewise.memory.Bindings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.texture.inline.InlinedImages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A shader with workgroups that runs by itself, and what it asks of subgroups. Safe to share between threads. */
public final class ComputePipeline {
    private final ShaderStage stage;
    private final SubgroupControl control;

    /** A shader with cooperative matrices is lowered again for each way of holding them. */
    private final Map<MatrixTarget, ShaderStage> byTarget = new HashMap<>();

    public ComputePipeline(Lowered shader, SubgroupControl control) {
        this.stage = new ShaderStage(shader);
        this.control = control;
    }

    public Lowered shader() {
        return stage.shader();
    }

    public SubgroupControl control() {
        return control;
    }

    /** Prepares the shader as a dispatch would, without running it. */
    public void prepare(Settings settings) {
        Device device = device(settings);
        stageFor(device, settings).workgroups(settings).prepare(device);
    }

    /**
     * Runs {@code groups} workgroups, with ids from {@code base}, and returns when all have ended.
     *
     * @throws LanewiseException if a binding is missing, the device breaks a rule of the pipeline, or time runs out
     */
    public void dispatch(Bindings bindings, Dim3 groups, Dim3 base, Settings settings) {
        dispatch(bindings, new Grid(groups, base), settings, List.of());
    }

    /** The same, for a stage whose driver has extensions of its own. */
    public void dispatch(Bindings bindings, Grid grid, Settings settings, List<Extension> own) {
        try {
            run(bindings, grid, settings, new Watchdog(settings.timeout()), own);
        } finally {
            Observer observer = settings.observer();
            if (observer != null) {
                observer.commandEnded();
            }
        }
    }

    /** Runs a grid as one part of a larger command, whose end the caller tells the observer. */
    public void run(Bindings bindings, Grid grid, Settings settings, Watchdog watchdog, List<Extension> own) {
        grid.check(Location.of(shader().program().origin().location().file()));
        Device device = device(settings);
        ShaderStage fitted = stageFor(device, settings);
        Settings bound = settings.forDispatch(fitted.shader(), bindings, grid, device);
        double invocations =
                (double) grid.count().volume() * shader().workgroupSize().volume();
        InlinedImages.Bound<ShaderStage> running = fitted.specialized(bindings, bound, invocations);
        Context context = running.variant().begin(running.bindings(), bound, device, watchdog, own);
        running.variant().workgroups(bound).dispatch(grid, context, settings.threads());
    }

    private synchronized ShaderStage stageFor(Device device, Settings settings) {
        Function<MatrixTarget, Lowered> lowering = shader().forMatrices();
        if (lowering == null) {
            return stage;
        }
        MatrixTarget target = MatrixTarget.of(device, settings.observer() != null);
        return target.equals(MatrixTarget.DEFAULT)
                ? stage
                : byTarget.computeIfAbsent(target, _ -> new ShaderStage(lowering.apply(target)));
    }

    private Device device(Settings settings) {
        Program program = shader().program();
        Finding violation = control.violation(
                settings.device(), program.workgroup(), program.origin().location());
        if (violation != null && violation.severity() == Severity.ERROR) {
            throw new LanewiseException(violation);
        }
        Device device = control.apply(settings.device(), program.workgroup());
        return shader().hasMatrices() ? FullSubgroups.require(device, program) : device;
    }
}
