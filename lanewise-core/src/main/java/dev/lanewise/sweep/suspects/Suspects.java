package dev.lanewise.sweep.suspects;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInHelperInvocation;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;

import dev.lanewise.device.Fill;
import dev.lanewise.engine.LaneMap;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.Sensitivity;
import dev.lanewise.sweep.grid.SweptShader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks from a slice what an axis can change, and ranks it. */
public final class Suspects {
    /** Only this many suspects get a slice of their own. */
    private static final int MAX_SLICED = 64;

    private Suspects() {}

    /**
     * Returns the suspects, the most telling first. A line may have several.
     *
     * @param source gives the text of a line, or null if there is none
     */
    public static List<Suspect> of(
            Slice slice, Contrast cause, SweptShader stage, Function<Location, @Nullable String> source) {
        List<Suspect> all = new ArrayList<>(new MistakeFinder(slice, cause, stage, source).find());
        List<Instruction> candidates = new ArrayList<>(slice.instructions);
        // A demotion changes the lanes that later operations see, which is no dependence of data or control.
        Nodes.instructions(slice.graph.program.body()).stream()
                .filter(instruction -> instruction.operation() == Operation.Helper.DEMOTE)
                .forEach(candidates::add);
        // Notes have no results, so a slice holds only the other instructions of their lines.
        Set<Location> lines = new HashSet<>();
        slice.instructions.forEach(instruction -> lines.add(instruction.origin().location()));
        Nodes.instructions(slice.graph.program.body()).stream()
                .filter(in -> in.operation() instanceof Operation.MatrixNote
                        && lines.contains(in.origin().location()))
                .forEach(candidates::add);
        DeviceFeature.Ranking ranking = DeviceFeature.rankingFor(cause.nature());
        for (Instruction instruction : candidates) {
            Operation operation = instruction.operation();
            DeviceFeature feature = featureOf(operation);
            if (feature == null
                    || !(ranking.direct().contains(feature)
                            || ranking.indirect().contains(feature))) {
                continue;
            }
            Location line = instruction.origin().location();
            String why = why(feature, operation, cause, stage);
            if (feature == DeviceFeature.BARRIER && cause.races()) {
                String fix = "use barrier() where the invocations may lie in different subgroups";
                all.add(Mistake.RACING_BARRIER.at(line, why, fix, operation, null));
                continue;
            }
            boolean direct = ranking.direct().contains(feature);
            boolean guarded =
                    cause.axis() == Axis.HELPERS && all.size() < MAX_SLICED && mindsHelpers(slice, instruction);
            Rank rank = guarded ? (direct ? Rank.INDIRECT : Rank.UNLIKELY) : direct ? Rank.DIRECT : Rank.INDIRECT;
            int order = (direct ? ranking.direct() : ranking.indirect()).indexOf(feature);
            all.add(new Suspect(rank, order, line, why, null, operation, null));
        }
        all.sort(Suspect.ORDER);
        return all;
    }

    /** Returns the most telling suspect of each line, the most telling first. */
    public static List<Suspect> byLine(List<Suspect> suspects) {
        Set<Location> lines = new HashSet<>();
        List<Suspect> best = new ArrayList<>(suspects);
        best.sort(Suspect.ORDER);
        best.removeIf(suspect -> !lines.add(suspect.location()));
        return best;
    }

    /** Returns whether an instruction's operands, or the branches that lead to it, ask who is a helper. */
    private static boolean mindsHelpers(Slice slice, Instruction instruction) {
        return new Slice(slice.graph, List.of(instruction))
                .instructions.stream()
                        .anyMatch(in -> in.operation() == Operation.Helper.IS_HELPER
                                || (in.operation() instanceof Input.BuiltIn input
                                        && input.builtIn() == SpvBuiltInHelperInvocation));
    }

    public static boolean isDerivative(@Nullable Operation operation) {
        return operation instanceof Derivative
                || (operation instanceof ImageOperation image && image.needsDerivatives());
    }

    private static @Nullable DeviceFeature featureOf(Operation operation) {
        return switch (operation) {
            case Subgroup quad when Sensitivity.isQuad(quad) -> DeviceFeature.QUAD;
            case Subgroup.Combine combine ->
                combine.span() == Subgroup.Span.ALL ? DeviceFeature.REDUCTION : DeviceFeature.SCAN;
            case Subgroup.Shuffle _ -> DeviceFeature.SHUFFLE;
            case Subgroup.Ballot _ -> DeviceFeature.BALLOT;
            case Subgroup.First _ -> DeviceFeature.FIRST;
            case Subgroup.Elect _ -> DeviceFeature.ELECT;
            case BuiltInRead read ->
                switch (read.builtIn()) {
                    case SpvBuiltInSubgroupSize -> DeviceFeature.SIZE;
                    case SpvBuiltInNumSubgroups -> DeviceFeature.COUNT;
                    case SpvBuiltInSubgroupId -> DeviceFeature.ID;
                    case SpvBuiltInSubgroupLocalInvocationId -> DeviceFeature.LANE;
                    default -> DeviceFeature.MASK;
                };
            case Operation.Barrier barrier when barrier.executionScope() == SpvScopeSubgroup -> DeviceFeature.BARRIER;
            case Operation.OwnElement _ -> DeviceFeature.OWN_ELEMENT;
            case Operation.Cooperative access when access.alignment() != 0 -> DeviceFeature.MATRIX_ACCESS;
            case Operation.Helper helper when helper == Operation.Helper.DEMOTE -> DeviceFeature.DISCARD;
            default -> isDerivative(operation) ? DeviceFeature.DERIVATIVE : null;
        };
    }

    /** Returns what differs in numbers, up to where the passing device is to be named; null if no number does. */
    private static @Nullable String counted(DeviceFeature feature, Contrast cause, SweptShader stage) {
        ToIntFunction<LaneMap> held = map -> stage.hasWorkgroups()
                ? (int) IntStream.range(0, map.subgroupSize())
                        .filter(lane -> map.invocation(0, lane) != LaneMap.EMPTY)
                        .count()
                : map.subgroupSize();
        ToIntFunction<LaneMap> number = switch (feature) {
            case REDUCTION, SCAN, BALLOT -> held;
            case SIZE -> cause.nature() == Axis.FILL ? _ -> 0 : LaneMap::subgroupSize;
            case COUNT -> LaneMap::subgroups;
            case ID -> map -> map.subgroups() - 1;
            case LANE -> cause.failing().fill() == Fill.UPPER ? _ -> 0 : map -> held.applyAsInt(map) - 1;
            default -> _ -> 0;
        };
        int failing = number.applyAsInt(stage.lanes(cause.failing()));
        int passing = number.applyAsInt(stage.lanes(cause.passing()));
        String verb = switch (feature) {
            case SIZE, COUNT -> " is " + failing;
            case ID, LANE -> " goes up to " + failing;
            default -> " covers " + failing + " invocations at a time";
        };
        return failing == passing ? null : verb + ", but " + passing;
    }

    private static String why(DeviceFeature feature, Operation operation, Contrast cause, SweptShader stage) {
        Axis axis = cause.nature();
        String name = switch (operation) {
            case Subgroup subgroup -> "`" + subgroup.name() + "`";
            case BuiltInRead read -> "`" + read.name() + "`";
            case Derivative derivative -> "`" + derivative.name() + "`";
            case Operation.OwnElement element -> "`" + element.matrix() + "[]`";
            case Operation.Cooperative access -> "`" + access.name() + "`";
            case Operation.Barrier _ -> "this barrier";
            case Operation.Helper _ -> "this discard";
            default -> "the implicit level of detail";
        };
        String counted = axis == Axis.SUBGROUP_SIZE || (axis == Axis.FILL && stage.hasWorkgroups())
                ? counted(feature, cause, stage)
                : null;
        if (counted != null) {
            return name + counted + " with " + cause.axis().flag(cause.passing());
        }
        return name + " " + feature.why(axis);
    }
}
