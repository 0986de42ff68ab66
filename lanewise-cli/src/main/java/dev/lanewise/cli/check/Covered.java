package dev.lanewise.cli.check;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.output.Json;
import dev.lanewise.cli.output.Result;
import dev.lanewise.cli.output.Status;
import dev.lanewise.cli.run.Job;
import dev.lanewise.compiler.excerpt.Ink;
import dev.lanewise.coverage.Coverage;
import dev.lanewise.device.Device;
import dev.lanewise.inputs.Footprints;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.Subject;
import dev.lanewise.sweep.SweepResult;
import dev.lanewise.sweep.grid.SweptShader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;

/** What the runs of one file amount to: the devices, the lines, and outputs that show nothing. */
public final class Covered {
    /** The most devices on which lines are counted, while some have not run. */
    private static final int MAX_DEVICES = 12;

    /** The most runs of lines that the text lists. */
    private static final int MAX_RANGES = 12;

    private final Coverage coverage = new Coverage();
    private final Set<Device> devices = new LinkedHashSet<>();

    /** For each output, whether some run wrote it, and whether some run left it other than zero. */
    private final Map<String, Output> outputs = new LinkedHashMap<>();

    private record Output(boolean written, boolean nonZero) {
        Output or(Output other) {
            return new Output(written || other.written, nonZero || other.nonZero);
        }
    }

    private boolean hasInputs;
    private boolean hasNonZeroInput;
    private boolean ranShader;
    private boolean hasSubgroups;

    public Coverage coverage() {
        return coverage;
    }

    /**
     * Counts a subject's lines, without checks, on the first device of its sweep that did not hang. Others follow while
     * lines are left that have not run, as those may be for another subgroup size.
     */
    public void add(Subject subject, SweepResult sweep, Settings settings) {
        sweep.devices().forEach(entry -> devices.add(entry.device()));
        subject.stages().forEach(stage -> coverage.declare(stage.shader()));
        ranShader |= !subject.stages().isEmpty();
        hasSubgroups |= subject.stages().stream().anyMatch(Covered::usesSubgroups);
        List<Device> ended = sweep.devices().stream()
                .filter(entry -> entry.verdict() != SweepResult.Verdict.TIMEOUT)
                .map(SweepResult.Entry::device)
                .sorted(Comparator.comparing(device -> !device.equals(settings.device())))
                .limit(hasSubgroups ? MAX_DEVICES : 1)
                .toList();
        for (int n = 0; n < ended.size() && (n == 0 || !coverage.missed().isEmpty()); n++) {
            Settings quiet = settings.withDevice(ended.get(n)).withPrinter(_ -> {});
            if (n == 0 && subject instanceof ShaderSubject shader) {
                addOutputs(shader.job(), quiet);
            } else {
                subject.run(quiet.withObserver(coverage.observer(null)));
            }
        }
    }

    private static boolean usesSubgroups(SweptShader stage) {
        return stage.shader().builtIns().stream()
                        .anyMatch(builtIn ->
                                builtIn >= SpvBuiltInSubgroupSize && builtIn <= SpvBuiltInSubgroupLocalInvocationId)
                || Nodes.instructions(stage.shader().program().body()).stream()
                        .anyMatch(in -> in.operation() instanceof Subgroup);
    }

    private void addOutputs(Job job, Settings settings) {
        Resources resources = job.resources().copy();
        for (Bound bound : resources.all()) {
            Resource resource = bound.resource();
            Set<InputFlow.Access> accesses =
                    resource == null ? Set.of() : job.shader().accesses(resource);
            if (accesses.contains(InputFlow.Access.READ)
                    && !accesses.contains(InputFlow.Access.SYNCHRONIZE)
                    && resource != null
                    && resource.kind() != Resource.Kind.UNIFORM_BUFFER) {
                hasInputs = true;
                hasNonZeroInput |= !isZero(bound.storage());
            }
        }
        Footprints footprints = Footprints.ofWrites();
        try {
            job.run(resources, settings.withObserver(coverage.observer(footprints)));
        } catch (LanewiseException _) {
            // The sweep has reported it.
            return;
        }
        for (Bound bound : resources.all()) {
            Resource resource = bound.resource();
            boolean written = footprints.end(bound.storage()) > 0 || (bound.place() == null && bound.image() != null);
            Set<InputFlow.Access> accesses =
                    resource == null ? Set.of() : job.shader().accesses(resource);
            boolean output = resource != null
                    && !resource.readOnly()
                    && (accesses.contains(InputFlow.Access.WRITE) || !accesses.contains(InputFlow.Access.READ));
            if (written || output) {
                outputs.merge(bound.label(), new Output(written, !isZero(bound.storage())), Output::or);
            }
        }
    }

    private static boolean isZero(Storage storage) {
        for (int at = 0; at < storage.size(); at += at + 4 <= storage.size() ? 4 : 1) {
            if (storage.get(at, at + 4 <= storage.size() ? 4 : 1) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Adds the figures to a result's JSON and, if it is a pass, to its text. */
    public Result addTo(Result result) {
        SortedMap<Location, Long> lines = coverage.lines();
        List<Location> missed = coverage.missed();
        List<String> unwritten = outputs(output -> !output.written);
        List<String> zero = outputs(output -> output.written && !output.nonZero);
        boolean zeroInputs = hasInputs && !hasNonZeroInput;
        Result listed = result.withField(
                "coverage",
                Json.object(
                        "lines", lines.size(),
                        "missed",
                                missed.stream()
                                        .map(line -> Json.object("file", line.file(), "line", line.line()))
                                        .toList(),
                        "unwritten_outputs", unwritten,
                        "zero_outputs", zero,
                        "zero_inputs", zeroInputs));
        List<String> said = new ArrayList<>();
        said.add("covered " + devices()
                + (!ranShader
                        ? ", but no shader ran"
                        : lines.isEmpty()
                                ? ""
                                : " and " + (lines.size() - missed.size()) + " of " + lines.size() + " lines"));
        if (!missed.isEmpty()) {
            said.add("never ran: " + ranges(lines, result.file()));
        }
        unwritten.forEach(output -> said.add(output + " was never written"));
        zero.forEach(output -> said.add(output + " is all zeros"));
        if (zeroInputs) {
            said.add("every input is zeros, which hide most faults: leave it out, or give varied:COUNT");
        }
        return result.status() != Status.PASS
                ? listed
                : listed.withText(out -> said.forEach(line -> out.println("  " + Ink.escape(line))));
    }

    private List<String> outputs(Predicate<Output> test) {
        return outputs.entrySet().stream()
                .filter(output -> test.test(output.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private String devices() {
        IntSummaryStatistics sizes =
                devices.stream().mapToInt(Device::subgroupSize).summaryStatistics();
        String count = devices.size() + (devices.size() == 1 ? " device" : " devices");
        if (!hasSubgroups || devices.isEmpty()) {
            return count + " (subgroups play no part)";
        }
        return count
                + (sizes.getMin() == sizes.getMax()
                        ? " (subgroup size "
                        : " (subgroup sizes " + sizes.getMin() + " to ")
                + sizes.getMax() + ")";
    }

    /** Joins missed lines that no line which ran parts. */
    private static String ranges(SortedMap<Location, Long> lines, String ownFile) {
        List<String> ranges = new ArrayList<>();
        List<Location> all = List.copyOf(lines.keySet());
        for (int start = 0, end; start < all.size(); start = Math.max(end, start + 1)) {
            Location first = all.get(start);
            end = start;
            while (end < all.size()
                    && lines.getOrDefault(all.get(end), 0L) == 0
                    && all.get(end).file().equals(first.file())) {
                end++;
            }
            if (end > start) {
                String file =
                        first.file().equals(ownFile) ? (end > start + 1 ? "lines " : "line ") : first.file() + ":";
                ranges.add(file
                        + first.line()
                        + (end > start + 1 ? "-" + all.get(end - 1).line() : ""));
            }
        }
        return String.join(", ", ranges.subList(0, Math.min(ranges.size(), MAX_RANGES)))
                + (ranges.size() > MAX_RANGES ? ", and more" : "");
    }
}
