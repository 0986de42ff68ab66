package dev.lanewise.cli.generate;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.run.Job;
import dev.lanewise.cli.run.MissingInputs;
import dev.lanewise.device.Device;
import dev.lanewise.device.Fill;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.inputs.Footprints;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Dim3;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** Makes up a job's missing inputs. Trial runs size the buffers, and weed out values that send indices astray. */
public final class InputGenerator {
    private static final long MAX_BYTES = 32 << 20;

    /** The rounds of loops, over all invocations, after which made-up values are taken to have caused a runaway. */
    private static final long MAX_STEPS = 8_000_000;

    /** How often buffers may grow. New elements may hold indices that lead further. */
    private static final int MAX_GROWTH = 8;

    private static final int MAX_SIDE = 4096;
    private static final int MAX_MODES = 8;

    /** One trial's outcome. {@code sound} says that no index went astray. */
    private record Attempt(Scenario scenario, Map<String, Long> lengths, boolean sound) {}

    private final Job given;
    private final Blanks blanks;
    private final Settings settings;

    /** Nothing of {@code given} is changed, whatever it lacks. */
    public InputGenerator(Job given, MissingInputs missing, Settings settings) {
        this.given = given;
        this.blanks = new Blanks(given, missing);
        this.settings = settings.withPrinter(_ -> {});
    }

    /** Returns what judges the findings of runs on this generator's scenarios. */
    public Doubts doubts() {
        return new Doubts(given, blanks);
    }

    /** Returns the scenarios, each of which is worked out when it is asked for. */
    public List<Supplier<Scenario>> scenarios() {
        List<Extent> extents = new Extents(given).choose(blanks.hasCounts());
        int modes = blanks.parameters().stream()
                .mapToInt(parameter -> parameter.cases().size())
                .max()
                .orElse(1);
        List<Supplier<Scenario>> scenarios = new ArrayList<>();
        for (Extent extent : extents) {
            for (int turn = 0; turn < Math.clamp(modes, 1, MAX_MODES); turn++) {
                int own = turn;
                scenarios.add(() -> settle(extent, own));
            }
        }
        return scenarios;
    }

    /** Takes the first choice under which the shader behaves, or else the first under which it ends. */
    private Scenario settle(Extent extent, int turn) {
        Set<Inputs> tried = new HashSet<>();
        Attempt ending = null;
        Attempt first = null;
        for (int mostCount : List.of(Integer.MAX_VALUE, 64, 16, 4, 1)) {
            for (Blank.Indices indices : Blank.Indices.values()) {
                Blanks.Choice choice = new Blanks.Choice(indices, mostCount, turn);
                if (tried.add(blanks.inputs(extent, choice, Map.of()))) {
                    Attempt trial = size(extent, choice, MAX_STEPS);
                    if (trial.sound) {
                        return shortened(trial, extent, choice);
                    }
                    first = first == null ? trial : first;
                    ending = ending == null && trial.scenario.ends() ? trial : ending;
                }
            }
        }
        if (ending == null && tried.size() == 1 && !waits()) {
            // Nothing made up can be the cause, so the shader is merely slow.
            return size(extent, new Blanks.Choice(Blank.Indices.WIDE, Integer.MAX_VALUE, turn), Long.MAX_VALUE)
                    .scenario;
        }
        return Objects.requireNonNull(ending == null ? first : ending).scenario;
    }

    private boolean waits() {
        return given.shader().flows().stream()
                .flatMap(flow -> flow.sources().stream())
                .anyMatch(source -> source.isUsedAs(Source.Use.LOOP_BOUND)
                        && (source.resource() != null || source.kind() == Source.Kind.CONTENTS));
    }

    private Attempt size(Extent extent, Blanks.Choice choice, long steps) {
        Map<String, Long> lengths = new HashMap<>();
        for (Blank blank : blanks.resources) {
            lengths.put(
                    blank.target(),
                    blanks.isMeasured(blank) ? Math.max(extent.items().volume(), extent.count()) : 1);
        }
        for (int round = 1; ; round++) {
            Set<String> open = new HashSet<>();
            for (Blank blank : blanks.resources) {
                // A shader that asks for a size, and reaches past it again once that has grown, always will.
                if (!blanks.isMeasured(blank) || (round == 1 && !blank.image() && !extent.ragged())) {
                    open.add(blank.target());
                }
            }
            Inputs inputs = blanks.inputs(extent, choice, lengths);
            Job job = bind(inputs, extent);
            Resources resources = job.resources().copy();
            Footprints footprints = new Footprints(steps, _ -> false);
            boolean ends = run(job, resources, footprints, settings.device());
            boolean strayed = footprints.strayed();
            boolean underruns = footprints.sawNegativeIndex();
            Map<String, Long> needed = new HashMap<>(lengths);
            boolean overruns = measure(resources, footprints, open, needed);
            for (Device device : ends && needed.equals(lengths) ? extremes() : List.<Device>of()) {
                Resources again = job.resources().copy();
                Footprints elsewhere = new Footprints(steps, _ -> false);
                run(job, again, elsewhere, device);
                measure(again, elsewhere, open, needed);
            }
            if (needed.equals(lengths) || round == MAX_GROWTH) {
                overruns |= !needed.equals(lengths);
                Scenario scenario =
                        new Scenario(job, arguments(inputs, extent), extent.ragged(), ends, overruns, underruns);
                return new Attempt(scenario, lengths, ends && !strayed && !overruns);
            }
            for (Map.Entry<String, Long> length : needed.entrySet()) {
                // A search for a free slot needs one more element each time.
                boolean creeps = round >= MAX_GROWTH / 2
                        && open.contains(length.getKey())
                        && !length.getValue().equals(lengths.get(length.getKey()));
                length.setValue(creeps ? Math.min(4 * length.getValue(), length.getValue() + 4096) : length.getValue());
            }
            lengths = needed;
        }
    }

    /** Returns the devices with the most subgroups and the most lanes, if the shader can index by either. */
    private List<Device> extremes() {
        boolean reads = given.prepared().lowered().builtIns().stream()
                .anyMatch(
                        builtIn -> builtIn >= SpvBuiltInSubgroupSize && builtIn <= SpvBuiltInSubgroupLocalInvocationId);
        Device half = settings.device().withFill(Fill.HALF);
        return reads ? List.of(half.withSubgroupSize(2), half.withSubgroupSize(128)) : List.of();
    }

    /** What else stops a run is for the sweep to report. */
    private boolean run(Job job, Resources resources, Footprints footprints, Device device) {
        try {
            job.run(resources, settings.withDevice(device).withObserver(footprints));
            return true;
        } catch (Footprints.Stopped _) {
            return false;
        } catch (LanewiseException e) {
            return e.findings().stream().noneMatch(finding -> finding.kind() == Kind.TIMEOUT);
        }
    }

    /** Raises the lengths of the {@code open} targets to what a run needed, and returns whether some buffer stays short. */
    private boolean measure(Resources resources, Footprints footprints, Set<String> open, Map<String, Long> lengths) {
        boolean overruns = false;
        for (Bound bound : resources.all()) {
            String target = bound.place() == null ? bound.name() : bound.place().flag();
            Dim3 texels = footprints.texels(bound.storage());
            Image image = bound.image();
            if (image != null) {
                ImageShape shape = image.shape();
                Dim3 has = new Dim3(shape.width(), shape.height(), shape.depth() * shape.layers());
                boolean fits = Math.max(texels.x(), Math.max(texels.y(), texels.z())) <= MAX_SIDE
                        && texels.volume() <= MAX_BYTES / 16;
                for (int axis = 0; fits && open.contains(target) && axis < 3; axis++) {
                    if (texels.get(axis) > has.get(axis)) {
                        lengths.merge(Blanks.side(target, axis), (long) texels.get(axis), Math::max);
                    }
                }
                continue;
            }
            Member block = Member.of(bound.slots());
            long end = footprints.end(bound.storage());
            long elements = Math.max(block.elementsIn(end), texels.x());
            if (end > bound.storage().size()
                    || elements > block.elementsIn(bound.storage().size())) {
                if (open.contains(target) && end <= MAX_BYTES && texels.x() <= MAX_BYTES / 16 && elements > 0) {
                    lengths.merge(target, elements, Math::max);
                } else {
                    overruns = true;
                }
            }
        }
        return overruns;
    }

    /**
     * A program that has a ragged count gives its buffers that many elements. So an input that every invocation reads,
     * idle or not, is cut to the count, and so is an output that is written one element too far.
     */
    private Scenario shortened(Attempt trial, Extent extent, Blanks.Choice choice) {
        long count = extent.items().volume();
        long invocations = extent.groups().volume()
                * given.prepared().lowered().workgroupSize().volume();
        boolean guarded = blanks.parameters().stream()
                .anyMatch(parameter -> parameter.reads().stream().anyMatch(read -> Extents.axisOf(read) >= 0));
        Map<String, Long> lengths = new HashMap<>(trial.lengths);
        for (Blank blank : blanks.resources) {
            boolean written = given.shader().accesses(blank.resource()).contains(InputFlow.Access.WRITE);
            lengths.replace(blank.target(), written ? count + 1 : invocations, count);
        }
        if (!extent.ragged() || !guarded || choice.mostCount() < count || lengths.equals(trial.lengths)) {
            return trial.scenario;
        }
        Inputs inputs = blanks.inputs(extent, choice, lengths);
        return new Scenario(bind(inputs, extent), arguments(inputs, extent), true, true, true, false);
    }

    private Job bind(Inputs inputs, Extent extent) {
        return given.prepared().bind(inputs, extent.groups(), settings.device().seed());
    }

    private List<String> arguments(Inputs inputs, Extent extent) {
        List<String> words = new ArrayList<>();
        if (given.groups() == null && given.prepared().isCompute()) {
            Dim3 groups = extent.groups();
            words.addAll(
                    List.of("--groups", (groups.x() + "," + groups.y() + "," + groups.z()).replaceFirst("(,1)+$", "")));
        }
        words.addAll(inputs.arguments());
        return words;
    }
}
