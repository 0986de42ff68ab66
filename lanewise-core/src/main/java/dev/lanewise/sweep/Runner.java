package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Comparison;
import dev.lanewise.sweep.outputs.Trial;
import dev.lanewise.sweep.stores.DifferingStore;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the subject of a sweep, in this process or in another. */
sealed interface Runner permits LocalRunner, ProcessRunner {
    /** One checked run. Its {@code clues} may explain a failed expectation, where no check has found an error */
    record Checked(Trial trial, List<Fault> faults, List<Fault> clues) {}

    /** What tells two devices apart: stores, by command, and pictures of the results. */
    record Divergence(List<DifferingStore> stores, List<Trial.Picture> pictures) {}

    /** Returns what the choice of devices rests on. */
    List<ShaderSummary> summaries();

    /** Returns the shaders that a fault may lie in. */
    List<SweptShader> shaders();

    @Nullable
    String line(Location location);

    /** Without {@code checks} the runner may leave them out. */
    Checked run(Settings settings, boolean checks);

    /** Runs an edited copy of the subject; returns null if none can be made. */
    @Nullable
    Checked run(Settings settings, boolean checks, ShaderEdit edit);

    Divergence diverge(Axis axis, Settings failing, Settings passing, Comparison comparison);
}
