package dev.lanewise.cli.exec;

import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.device.Device;
import dev.lanewise.driver.capture.Captures;
import dev.lanewise.driver.pipeline.PipelineShader;
import dev.lanewise.driver.pipeline.ProgramModule;
import dev.lanewise.driver.pipeline.ShaderFindings;
import dev.lanewise.driver.session.DriverOptions;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.script.run.Outcome;
import dev.lanewise.sweep.ProcessSubject;
import dev.lanewise.sweep.SweepResult;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.grid.SweptShader;
import dev.lanewise.sweep.outputs.Tolerance;
import dev.lanewise.sweep.stores.StoreDigest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** A program as the subject of a sweep. The user sees the output of its first run alone. */
final class SweptProgram implements ProcessSubject, AutoCloseable {
    /** A later run may take this many times as long as the first, and this much more, beside one dispatch's timeout. */
    private static final int SLOWDOWN = 20;

    private static final Duration SLACK = Duration.ofSeconds(30);

    private static final int MOST_DIFFERENCES = 1000;

    /** The kinds that no single device shows. */
    private static final Set<Kind> DEVICE_KINDS = Set.of(
            Kind.SUBGROUP_SIZE,
            Kind.LANE_LAYOUT,
            Kind.PARTIAL_SUBGROUP,
            Kind.PRECISION,
            Kind.SCHEDULING_ORDER,
            Kind.HELPER_INVOCATION);

    private final ProgramRunner runner;
    private final Map<Device, List<StoreDigest>> digests = new HashMap<>();
    private final ProgramOptions options;
    private final String program;
    private final RepeatedInput input = new RepeatedInput();
    private final Sources sources = new Sources();
    private final Map<String, ShaderUse> shaders = new HashMap<>();
    private final List<ProgramFinding> findings = new ArrayList<>();

    /** Those that have been read again. Findings get their listings from them. */
    private final Set<ProgramModule> modules = new HashSet<>();

    private @Nullable ProgramRun first;
    private Duration firstTook = Duration.ZERO;

    SweptProgram(ProgramRunner runner, ProgramOptions options, String program) {
        this.runner = runner;
        this.options = options;
        this.program = program;
    }

    boolean hasRun() {
        return first != null;
    }

    ProgramRun first() {
        return Objects.requireNonNull(first);
    }

    /** Returns what the driver found on any device. */
    List<ProgramFinding> findings() {
        return findings;
    }

    /** Returns a finding of the sweep with the names of the shader that it is in. */
    ProgramFinding named(Finding finding) {
        for (ProgramFinding known : findings) {
            if (known.finding().location().equals(finding.location())) {
                return known.with(finding);
            }
        }
        for (ProgramModule module : modules) {
            if (module.has(finding.location())) {
                String pipeline = shaders.values().stream()
                        .filter(use -> use.name().startsWith(module.hash()))
                        .map(ShaderUse::pipeline)
                        .findFirst()
                        .orElse("");
                return ShaderFindings.describe(
                        finding, module, pipeline, pipeline.isEmpty() ? "" : "in pipeline `" + pipeline + "`");
            }
        }
        return ProgramFinding.of(finding);
    }

    @Override
    public Outcome check(Device device, Duration timeout) {
        ProgramRun run = run(device, timeout, DriverOptions.Mode.SWEEP, List.of());
        findings.addAll(run.findings());
        Map<String, ShaderSummary> summaries = new LinkedHashMap<>();
        run.shaders().forEach(shader -> summaries.put(shader.name(), shader.summary()));
        return new Outcome(run.verdict(program), summaries);
    }

    @Override
    public List<StoreDigest> record(Device device, Duration timeout) {
        List<StoreDigest> known = digests.get(device);
        if (known == null) {
            known = run(device, timeout, DriverOptions.Mode.RECORD, List.of()).digests();
            digests.put(device, known);
        }
        return known;
    }

    /**
     * Captures the command behind a finding that takes several devices to see: the first whose stores differ between the
     * finding's device and one that passes. It is taken on the latter, and expects what it gave there.
     */
    ProgramFinding captured(ProgramFinding found, SweepResult sweep) {
        Finding finding = found.finding();
        List<Device> passing = sweep.devices().stream()
                .filter(entry -> entry.verdict() == SweepResult.Verdict.PASS)
                .map(SweepResult.Entry::device)
                .toList();
        Optional<Device> failing = sweep.devices().stream()
                .map(SweepResult.Entry::device)
                .filter(device -> device.flags().equals(finding.device()))
                .findFirst();
        if (options.capture == null
                || !DEVICE_KINDS.contains(finding.kind())
                || passing.isEmpty()
                || failing.isEmpty()) {
            return found;
        }
        boolean anySize = finding.kind() == Kind.SUBGROUP_SIZE;
        Device reference = passing.stream()
                .min(Comparator.comparing((Device device) -> !anySize
                                && device.subgroupSize() != failing.get().subgroupSize())
                        .thenComparing(device -> !digests.containsKey(device)))
                .orElseThrow();
        Duration timeout = options.execution.timeout;
        List<StoreDigest> differing = StoreDigest.differing(
                record(failing.get(), timeout), record(reference, timeout), new Tolerance(null), MOST_DIFFERENCES);
        Optional<StoreDigest> command = differing.stream()
                .filter(digest -> hasLine(digest.shader(), finding.location()))
                .findFirst();
        if (command.isEmpty()) {
            return found;
        }
        Path file = options.capture.resolve(Captures.fileName(found));
        file.toFile().delete();
        run(
                reference,
                timeout,
                DriverOptions.Mode.RUN,
                List.of(
                        "--reference-command=" + command.get().command(),
                        "--reference-file=" + file.getFileName(),
                        "--any-size=" + anySize));
        return Files.exists(file)
                ? found.with(finding.withRelated(Location.of(program), "captured as " + file))
                : found;
    }

    /** Goes by the line and not the hash, since a program may compile its shaders anew in each run. */
    private boolean hasLine(String shader, Location place) {
        ShaderUse use = shaders.get(shader);
        return use != null && ProgramModule.of(use.code()).has(place);
    }

    private ProgramRun run(Device device, Duration timeout, DriverOptions.Mode mode, List<String> more) {
        if (runner.isInterrupted()) {
            throw new CancellationException();
        }
        List<String> words = options.words(device, timeout);
        words.add("--mode=" + mode);
        words.addAll(more);
        long start = System.nanoTime();
        ProgramRun run = first == null
                ? runner.run(words, input::first, null, _ -> {})
                : runner.run(
                        words,
                        input::again,
                        firstTook.multipliedBy(SLOWDOWN).plus(SLACK).plus(timeout),
                        _ -> {});
        if (first == null) {
            first = run;
            firstTook = Duration.ofNanos(System.nanoTime() - start);
        }
        if (runner.isInterrupted()) {
            findings.addAll(run.findings());
            throw new CancellationException();
        }
        run.shaders().forEach(shader -> shaders.put(shader.name(), shader));
        return run;
    }

    @Override
    public @Nullable SweptShader shader(String name) {
        ShaderUse use = shaders.get(name);
        if (use == null) {
            return null;
        }
        ProgramModule module = ProgramModule.of(use.code());
        modules.add(module);
        return new SweptShader(
                PipelineShader.lower(module, use.summary().stage(), use.entry(), use.constants()),
                use.summary().control());
    }

    @Override
    public @Nullable String line(Location location) {
        String line = sources.at(location);
        for (ProgramModule module : modules) {
            line = line != null ? line : module.line(location);
        }
        return line;
    }

    @Override
    public void close() {
        input.close();
    }
}
