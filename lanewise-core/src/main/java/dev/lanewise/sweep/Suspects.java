package dev.lanewise.sweep;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInHelperInvocation;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks from a slice what an axis can change, and ranks it. */
final class Suspects {
    /** A barrier that orders too few invocations is the likeliest cause of a race. */
    private static final int RACING_BARRIER = 75;

    /** Only this many suspects get a slice of their own. */
    private static final int MAX_WEIGHED = 64;

    private Suspects() {}

    /** Returns a suspect for each line that has one, the most telling first. */
    static List<Suspect> of(Slice slice, Cause cause, Subject.Stage stage, Subject subject) {
        List<Suspect> all = new ArrayList<>(new Mistakes(slice, cause, stage, subject).find());
        List<Instruction> candidates = new ArrayList<>(slice.instructions);
        // A demotion changes the lanes that later operations see, which is no dependence of data or control.
        Nodes.instructions(slice.graph.program.body()).stream()
                .filter(instruction -> instruction.operation() == Operation.Helper.DEMOTE)
                .forEach(candidates::add);
        for (Instruction instruction : candidates) {
            Operation operation = instruction.operation();
            Role role = roleOf(operation);
            int weight = role == null ? 0 : role.weight(cause.nature());
            if (role != null && weight > 0) {
                weight = role == Role.BARRIER && cause.evidence().has(Kind.DATA_RACE) ? RACING_BARRIER : weight;
                weight = cause.axis() == Axis.HELPERS && all.size() < MAX_WEIGHED && mindsHelpers(slice, instruction)
                        ? weight / 2
                        : weight;
                String fix = weight == RACING_BARRIER
                        ? "use barrier() where the invocations may lie in different subgroups"
                        : null;
                all.add(new Suspect(
                        weight, instruction.origin().location(), why(role, operation, cause, stage), fix, operation));
            }
        }
        all.sort(Comparator.comparingInt(suspect -> -suspect.weight()));
        Set<Location> lines = new HashSet<>();
        all.removeIf(suspect -> !lines.add(suspect.location()));
        return all;
    }

    /** Returns whether an instruction's operands, or the branches that lead to it, ask who is a helper. */
    private static boolean mindsHelpers(Slice slice, Instruction instruction) {
        return new Slice(slice.graph, List.of(instruction))
                .instructions.stream()
                        .anyMatch(in -> in.operation() == Operation.Helper.IS_HELPER
                                || (in.operation() instanceof Input.BuiltIn input
                                        && input.builtIn() == SpvBuiltInHelperInvocation));
    }

    static boolean isDerivative(Operation operation) {
        return operation instanceof Derivative
                || (operation instanceof ImageOperation image && image.needsDerivatives());
    }

    private static @Nullable Role roleOf(Operation operation) {
        return switch (operation) {
            case Subgroup quad when Senses.isQuad(quad) -> Role.QUAD;
            case Subgroup.Combine combine -> combine.span() == Subgroup.Span.ALL ? Role.REDUCTION : Role.SCAN;
            case Subgroup.Shuffle _ -> Role.SHUFFLE;
            case Subgroup.Ballot _ -> Role.BALLOT;
            case Subgroup.First _ -> Role.FIRST;
            case Subgroup.Elect _ -> Role.ELECT;
            case BuiltInRead read ->
                switch (read.builtIn()) {
                    case SpvBuiltInSubgroupSize -> Role.SIZE;
                    case SpvBuiltInNumSubgroups -> Role.COUNT;
                    case SpvBuiltInSubgroupId -> Role.ID;
                    case SpvBuiltInSubgroupLocalInvocationId -> Role.LANE;
                    default -> Role.MASK;
                };
            case Operation.Barrier barrier when barrier.executionScope() == SpvScopeSubgroup -> Role.BARRIER;
            case Operation.Helper helper when helper == Operation.Helper.DEMOTE -> Role.DISCARD;
            default -> isDerivative(operation) ? Role.DERIVATIVE : null;
        };
    }

    /** Returns what differs in numbers, up to where the passing device is to be named; null if no number does. */
    private static @Nullable String counted(Role role, Cause cause, Subject.Stage stage) {
        ToIntFunction<LaneMap> held = map -> stage.hasWorkgroups()
                ? (int) IntStream.range(0, map.subgroupSize())
                        .filter(lane -> map.invocation(0, lane) != LaneMap.EMPTY)
                        .count()
                : map.subgroupSize();
        ToIntFunction<LaneMap> number = switch (role) {
            case REDUCTION, SCAN, BALLOT -> held;
            case SIZE -> cause.nature() == Axis.FILL ? _ -> 0 : LaneMap::subgroupSize;
            case COUNT -> LaneMap::subgroups;
            case ID -> map -> map.subgroups() - 1;
            case LANE -> map -> held.applyAsInt(map) - 1;
            default -> _ -> 0;
        };
        int failing = number.applyAsInt(stage.lanes(cause.failing()));
        int passing = number.applyAsInt(stage.lanes(cause.passing()));
        String verb = switch (role) {
            case SIZE, COUNT -> " is " + failing;
            case ID, LANE -> " goes up to " + failing;
            default -> " covers " + failing + " invocations at a time";
        };
        return failing == passing ? null : verb + ", but " + passing;
    }

    private static String why(Role role, Operation operation, Cause cause, Subject.Stage stage) {
        Axis axis = cause.nature();
        String name = switch (operation) {
            case Subgroup subgroup -> "`" + subgroup.name() + "`";
            case BuiltInRead read -> "`" + read.name() + "`";
            case Derivative derivative -> "`" + derivative.name() + "`";
            case Operation.Barrier _ -> "this barrier";
            case Operation.Helper _ -> "this discard";
            default -> "the implicit level of detail";
        };
        String counted = axis == Axis.SUBGROUP_SIZE || (axis == Axis.FILL && stage.hasWorkgroups())
                ? counted(role, cause, stage)
                : null;
        if (counted != null) {
            return name + counted + " with " + cause.axis().flag(cause.passing());
        }
        return name + " " + role.why(axis);
    }
}
