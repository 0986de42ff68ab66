package dev.lanewise.sweep;

import dev.lanewise.check.Fault;
import dev.lanewise.device.Device;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Comparison;
import dev.lanewise.sweep.outputs.Trial;
import dev.lanewise.sweep.stores.DifferingStore;
import dev.lanewise.sweep.stores.StoreDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a whole program. Its first run comes before the grid, as it tells which shaders there are. */
final class ProcessRunner implements Runner {
    /** No more differing stores than this have their shaders loaded. */
    private static final int MAX_STORES = 8;

    private final ProcessSubject program;
    private final Device first;
    private final Checked firstRun;
    private final Duration firstTime;
    private final Map<String, ShaderSummary> summaries = new LinkedHashMap<>();
    private final Map<String, Optional<SweptShader>> loaded = new HashMap<>();

    ProcessRunner(ProcessSubject program, Settings settings) {
        this.program = program;
        this.first = settings.device();
        long start = System.nanoTime();
        this.firstRun = run(settings);
        this.firstTime = Duration.ofNanos(System.nanoTime() - start);
    }

    /** Returns how long the first run took. */
    Duration firstTime() {
        return firstTime;
    }

    @Override
    public List<ShaderSummary> summaries() {
        return List.copyOf(summaries.values());
    }

    @Override
    public List<SweptShader> shaders() {
        return summaries.entrySet().stream()
                .filter(entry -> !entry.getValue().sensitivities().isEmpty())
                .flatMap(entry -> shader(entry.getKey()).stream())
                .toList();
    }

    @Override
    public @Nullable String line(Location location) {
        return program.line(location);
    }

    @Override
    public Checked run(Settings settings, boolean checks) {
        return settings.device().equals(first) ? firstRun : run(settings);
    }

    @Override
    public @Nullable Checked run(Settings settings, boolean checks, ShaderEdit edit) {
        return null;
    }

    @Override
    public Divergence diverge(Axis axis, Settings failing, Settings passing, Comparison comparison) {
        List<StoreDigest> digests = StoreDigest.differing(
                program.record(failing.device(), failing.timeout()),
                program.record(passing.device(), passing.timeout()),
                comparison.tolerance(),
                MAX_STORES);
        List<DifferingStore> stores = new ArrayList<>();
        for (StoreDigest digest : digests) {
            String message = "in dispatch or draw " + digest.command() + " it writes other values than";
            shader(digest.shader())
                    .ifPresent(swept ->
                            stores.add(new DifferingStore(swept.shader(), digest.location(), message, Set.of())));
        }
        return new Divergence(stores, List.of());
    }

    private Optional<SweptShader> shader(String name) {
        // The size that the program required on one device says nothing of another.
        return loaded.computeIfAbsent(
                name,
                _ -> Optional.ofNullable(program.shader(name))
                        .map(swept -> new SweptShader(
                                swept.shader(),
                                new SubgroupControl(0, swept.control().full(), false))));
    }

    private Checked run(Settings settings) {
        ProcessSubject.Outcome outcome = program.check(settings.device(), settings.timeout());
        summaries.putAll(outcome.shaders());
        Map<Boolean, List<Finding>> findings = outcome.findings().stream()
                .collect(Collectors.partitioningBy(finding -> Ignores.SILENCEABLE.contains(finding.kind())));
        return new Checked(
                new Trial(findings.getOrDefault(false, List.of()), List.of(), List.of(), List.of()),
                findings.getOrDefault(true, List.of()).stream()
                        .map(finding -> new Fault(finding, List.of()))
                        .toList(),
                List.of());
    }
}
