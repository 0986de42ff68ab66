package dev.lanewise.cli.generate;

import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.cli.run.Job;
import dev.lanewise.compiler.excerpt.Findings;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.inputs.Source;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the faults that any program would meet from those that made-up inputs alone may cause, by breaking a rule that
 * the real program keeps: indices that repeat, a count that is too large, or a second workgroup.
 */
public final class Doubts {
    private final Job given;
    private final Blanks blanks;
    private final List<InputFlow> flows;

    Doubts(Job given, Blanks blanks) {
        this.given = given;
        this.blanks = blanks;
        this.flows = given.shader().flows();
    }

    /** Returns the findings of one scenario, with each doubtful one as a warning that says why. */
    public List<Finding> judge(List<Finding> findings, Scenario scenario) {
        // What differs between devices may follow from a doubtful race or a doubtful index.
        String upstream = findings.stream()
                .filter(finding -> finding.severity() == Severity.ERROR && !isAboutDevices(finding.kind()))
                .map(finding -> cause(finding, scenario, null))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        List<Finding> judged = new ArrayList<>();
        for (Finding finding : findings) {
            String cause = finding.severity() == Severity.NOTE ? null : cause(finding, scenario, upstream);
            judged.add(
                    cause == null
                            ? finding
                            : Findings.reworded(
                                    finding,
                                    Severity.WARNING,
                                    finding.message() + "; the made-up " + cause + " alone may cause this"));
        }
        return judged;
    }

    private static boolean isAboutDevices(Kind kind) {
        return switch (kind) {
            case SUBGROUP_SIZE, LANE_LAYOUT, PARTIAL_SUBGROUP, HELPER_INVOCATION, SCHEDULING_ORDER -> true;
            default -> false;
        };
    }

    /** Returns what made-up thing a finding may be due to, or null. */
    private @Nullable String cause(Finding finding, Scenario scenario, @Nullable String upstream) {
        List<Location> lines = Stream.concat(
                        Stream.of(finding.location()),
                        finding.related().stream().map(Finding.Related::location))
                .toList();
        List<Source> conditions = at(lines, InputFlow.Role.CONDITION);
        List<Source> addresses = at(lines, InputFlow.Role.ADDRESS);
        List<Source> unguarded =
                conditions.stream().filter(source -> !isGuard(source)).toList();
        return switch (finding.kind()) {
            case INPUT, UNSUPPORTED, DEVICE_LIMIT, INTERFACE, FORWARD_PROGRESS, EXPECTATION -> null;
            case DATA_RACE ->
                first(
                        name(at(lines, InputFlow.Role.CONTENDED_ADDRESS)),
                        name(at(lines, InputFlow.Role.CONTENDERS).stream()
                                .filter(source -> source.kind() == Source.Kind.CONTENTS || limitsLanes(source))
                                .toList()),
                        isGridOpen(scenario)
                                        || flows.stream().noneMatch(flow -> flow.contendsOnDevice(finding.location()))
                                ? null
                                : dispatch(scenario));
            case OUT_OF_BOUNDS -> first(name(addresses), size(finding, scenario, addresses), name(unguarded));
            case UNINITIALIZED ->
                name(all(InputFlow::initializations).stream()
                        .filter(source -> !isGuard(source))
                        .toList());
            case BARRIER_DIVERGENCE, INACTIVE_LANE, DERIVATIVE ->
                first(
                        name(conditions.stream()
                                .filter(source ->
                                        source.kind() == Source.Kind.CONTENTS && finding.kind() != Kind.DERIVATIVE)
                                .toList()),
                        scenario.ragged()
                                ? name(at(lines, InputFlow.Role.TRIP_COUNT).stream()
                                        .filter(source -> !source.limits().isEmpty())
                                        .toList())
                                : null,
                        name(conditions.stream().filter(Doubts::limitsLanes).toList()),
                        finding.kind() == Kind.INACTIVE_LANE ? name(all(InputFlow::laneChoices)) : null);
            case SUBGROUP_SIZE, LANE_LAYOUT, PARTIAL_SUBGROUP, HELPER_INVOCATION, SCHEDULING_ORDER ->
                first(upstream, name(all(InputFlow::laneChoices)));
            case TIMEOUT ->
                name(all(InputFlow::sources).stream()
                        .filter(source -> source.isUsedAs(Source.Use.LOOP_BOUND))
                        .toList());
            default -> first(name(at(lines, InputFlow.Role.OPERAND)), name(unguarded));
        };
    }

    /** An access past a made-up buffer or image says nothing; one past a fixed array, or before a start, does. */
    private @Nullable String size(Finding finding, Scenario scenario, List<Source> addresses) {
        boolean fixed = flows.stream().anyMatch(flow -> flow.indexesFixedArray(finding.location()));
        if (scenario.overruns() || !(fixed || scenario.underruns())) {
            return !blanks.resources.isEmpty()
                    ? "size of a buffer or image"
                    : given.groups() == null ? "number of workgroups" : null;
        }
        return addresses.stream().anyMatch(id -> id.kind() == Source.Kind.WORKGROUP_COUNT) && given.groups() == null
                ? "number of workgroups"
                : addresses.stream().anyMatch(Extents::isGridId) ? dispatch(scenario) : null;
    }

    /** A count that global ids are tested against may have any value, or the test would not be there. */
    private boolean isGuard(Source source) {
        return isCount(source) && source.limits().stream().anyMatch(Extents::isGridId);
    }

    private boolean isCount(Source source) {
        return source.kind() == Source.Kind.SIZE
                || blanks.parameters().stream()
                        .anyMatch(parameter -> parameter.meaning() == Parameter.Meaning.COUNT
                                && parameter.reads().contains(source));
    }

    /** A count that only places within a workgroup are tested against is bound by the workgroup's size, or by less. */
    private static boolean limitsLanes(Source source) {
        return !source.limits().isEmpty() && source.limits().stream().noneMatch(Extents::isGridId);
    }

    /** Returns whether the shader expects a second workgroup on each axis that has one, as it asks which it is in. */
    private boolean isGridOpen(Scenario scenario) {
        Dim3 groups = Objects.requireNonNullElse(scenario.job().groups(), Dim3.ONE);
        return blanks.parameters().stream()
                        .allMatch(parameter -> parameter.reads().stream().noneMatch(Doubts::limitsLanes))
                && IntStream.range(0, 3)
                        .allMatch(axis -> groups.get(axis) == 1
                                || (groups.get(axis) == 2
                                        && all(InputFlow::sources).stream()
                                                .anyMatch(id -> id.place() == axis
                                                        && id.isUsed()
                                                        && (id.kind() == Source.Kind.WORKGROUP_ID
                                                                || id.kind() == Source.Kind.WORKGROUP_COUNT))));
    }

    private @Nullable String dispatch(Scenario scenario) {
        Dim3 groups = scenario.job().groups();
        return given.groups() == null && groups != null && groups.volume() > 1 ? "number of workgroups" : null;
    }

    private List<Source> at(List<Location> lines, InputFlow.Role role) {
        return all(flow ->
                lines.stream().flatMap(line -> flow.at(line, role).stream()).toList());
    }

    private List<Source> all(Function<InputFlow, List<Source>> part) {
        return flows.stream().flatMap(flow -> part.apply(flow).stream()).toList();
    }

    /** Returns words for the first of some sources that is made up, or null. */
    private @Nullable String name(List<Source> sources) {
        Source source = sources.stream()
                .filter(one -> one.kind() != Source.Kind.SIZE || one.isUsed())
                .filter(blanks::supplies)
                .findFirst()
                .orElse(null);
        if (source == null) {
            return null;
        }
        for (Parameter parameter : blanks.parameters()) {
            if (parameter.reads().contains(source)) {
                return "value of `" + parameter.member().path() + "`";
            }
        }
        Resource resource = source.resource();
        String name = resource == null ? "" : ShaderInterface.nameOf(resource);
        return (source.kind() == Source.Kind.SIZE ? "size" : "data") + (name.isEmpty() ? "" : " of `" + name + "`");
    }

    private static @Nullable String first(@Nullable String... causes) {
        return Arrays.stream(causes).filter(Objects::nonNull).findFirst().orElse(null);
    }
}
