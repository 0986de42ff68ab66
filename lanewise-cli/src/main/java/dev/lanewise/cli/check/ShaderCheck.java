package dev.lanewise.cli.check;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.bind.LoadedShader;
import dev.lanewise.cli.exec.ShellWords;
import dev.lanewise.cli.generate.Doubts;
import dev.lanewise.cli.generate.InputGenerator;
import dev.lanewise.cli.generate.Scenario;
import dev.lanewise.cli.generate.SpecConstants;
import dev.lanewise.cli.option.SourceOptions;
import dev.lanewise.cli.run.DrawOptions;
import dev.lanewise.cli.run.Job;
import dev.lanewise.cli.run.MissingInputs;
import dev.lanewise.cli.run.PreparedShader;
import dev.lanewise.cli.run.RunOptions;
import dev.lanewise.compiler.ShaderLoader;
import dev.lanewise.compiler.excerpt.Sources;
import dev.lanewise.device.Device;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.SweepOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Sweeps a shader file: each of its entry points, on the inputs that were given or on several sets of made-up ones.
 *
 * @param sizes the subgroup sizes that were asked for, if any
 * @param sweeping gives the options of a sweep over some sizes
 * @param given the options of the command line that bear on a run, as words
 */
public record ShaderCheck(
        SourceOptions source,
        RunOptions run,
        List<Integer> sizes,
        Function<List<Integer>, SweepOptions> sweeping,
        List<String> given) {
    /** The frame of a fragment shader that was given no size. Odd sides leave quads with helpers. */
    public static final DrawOptions.Size FRAME = new DrawOptions.Size(33, 17, null);

    /** The time that a sweep gets where no made-up inputs let a trial run end. */
    private static final Duration HANG = Duration.ofSeconds(3);

    private static final List<Integer> SIZES = List.of(4, 8, 16, 32, 64, 128);

    public void check(FileCheck check, Settings settings) {
        List<String> entries = source.entry == null ? ShaderLoader.entries(Path.of(check.file())) : List.of();
        if (entries.isEmpty()) {
            LoadedShader loaded = LoadedShader.load(check.file(), source, !run.noValidate);
            entries = source.entry == null ? loaded.rivalEntryPoints() : List.of();
            if (entries.isEmpty()) {
                check(check, loaded, List.of(), settings);
            }
        }
        for (String entry : entries) {
            SourceOptions own = source.copy();
            own.entry = entry;
            try {
                check(
                        check,
                        LoadedShader.load(check.file(), own, !run.noValidate),
                        List.of("--entry", entry),
                        settings);
            } catch (LanewiseException e) {
                check.add(e.findings());
            }
        }
    }

    private void check(FileCheck check, LoadedShader loaded, List<String> chosen, Settings settings) {
        PreparedShader prepared = new PreparedShader(loaded, run, settings.device());
        Job job = prepared.bind(Inputs.NONE, null, settings.device().seed());
        if (job.groups() != null && job.groups().volume() == 0) {
            throw LanewiseException.input(
                    Location.of("--groups"),
                    "with zero workgroups on an axis nothing runs, so nothing would be checked");
        }
        List<String> words = new ArrayList<>(chosen);
        if (prepared.lowered().stage() == SpvExecutionModelFragment && run.draw.size == null) {
            words.addAll(List.of("--size", FRAME.width() + "x" + FRAME.height()));
        }
        Map<String, String> constants = run.groups == null && prepared.isCompute()
                ? SpecConstants.suggest(loaded, prepared.lowered())
                : Map.of();
        SourceOptions specialised = loaded.options().copy();
        specialised.specialization.putAll(constants);
        constants.forEach((id, value) -> words.addAll(List.of("--spec", id + "=" + value)));
        LoadedShader shader = loaded.with(specialised);
        prepared = constants.isEmpty() ? prepared : new PreparedShader(shader, run, settings.device());
        if (!changesWorkgroup(prepared, settings.device())) {
            sweep(
                    check,
                    constants.isEmpty()
                            ? job
                            : prepared.bind(Inputs.NONE, null, settings.device().seed()),
                    words,
                    settings,
                    sweeping.apply(sizes));
            return;
        }
        // Each size then has a dispatch of its own, whose outputs need not be those of another.
        for (int size : sizes.isEmpty() ? SIZES : sizes) {
            Device device = settings.device().withSubgroupSize(size);
            List<String> pinned = Stream.concat(
                            words.stream(), sizes.isEmpty() ? Stream.of("--subgroup-size", "" + size) : Stream.of())
                    .toList();
            Job own = new PreparedShader(shader, run, device).bind(Inputs.NONE, null, device.seed());
            sweep(check, own, pinned, settings.withDevice(device), sweeping.apply(List.of(size)));
        }
    }

    private static boolean changesWorkgroup(PreparedShader prepared, Device device) {
        Device other = device.withSubgroupSize(device.subgroupSize() == 16 ? 32 : 16);
        return !prepared.driver(other)
                .shaders()
                .getFirst()
                .workgroupSize()
                .equals(prepared.lowered().workgroupSize());
    }

    private void sweep(FileCheck check, Job job, List<String> words, Settings settings, SweepOptions own) {
        check.add(job.remarks());
        MissingInputs missing = new MissingInputs(job);
        if (missing.isEmpty() && (job.groups() != null || !job.prepared().isCompute())) {
            check.sweep(
                    new ShaderSubject(job, new Sources()),
                    settings,
                    own,
                    UnaryOperator.identity(),
                    words.isEmpty() ? null : command(check.file(), words));
            return;
        }
        InputGenerator generator = new InputGenerator(job, missing, settings);
        Doubts doubts = generator.doubts();
        Set<List<String>> swept = new HashSet<>();
        boolean ended = false;
        for (Supplier<Scenario> next : generator.scenarios()) {
            Scenario scenario = next.get();
            List<String> all =
                    Stream.concat(words.stream(), scenario.arguments().stream()).toList();
            Settings limited =
                    scenario.ends() || settings.timeout().compareTo(HANG) < 0 ? settings : settings.withTimeout(HANG);
            ended |= scenario.ends();
            if (swept.add(all)
                    && check.sweep(
                            new ShaderSubject(scenario.job(), new Sources()),
                            limited,
                            own,
                            findings -> doubts.judge(findings, scenario),
                            command(check.file(), all))) {
                return;
            } else if (!scenario.ends()) {
                break;
            }
        }
        if (!ended) {
            check.add(List.of(Finding.error(
                            Kind.INPUT,
                            Location.of(check.file()),
                            "the shader did not end on any inputs that were made up, so it is not checked")
                    .withHelp("give the buffers and constants that its loops depend on")));
        }
    }

    private String command(String file, List<String> madeUp) {
        return ShellWords.join(Stream.of(List.of("lanewise", "check", file), given, madeUp)
                .flatMap(List::stream)
                .toList());
    }
}
