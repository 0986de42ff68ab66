package dev.lanewise.sweep.suspects;

import static org.lwjgl.util.spvc.Spv.SpvBuiltInGlobalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInLocalInvocationIndex;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInNumSubgroups;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupLocalInvocationId;
import static org.lwjgl.util.spvc.Spv.SpvBuiltInSubgroupSize;

import dev.lanewise.engine.LaneMap;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.grid.Axis;
import dev.lanewise.sweep.grid.SweptShader;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises the well-known ways of assuming too much, in a slice that is known to behave differently on two devices. */
final class MistakeFinder {
    /** How many values are followed back to see where an operand comes from. */
    private static final int REACH = 24;

    private static final Set<Integer> POSITIONS =
            Set.of(SpvBuiltInLocalInvocationIndex, SpvBuiltInLocalInvocationId, SpvBuiltInGlobalInvocationId);
    private static final Set<Op> DIVISIONS = EnumSet.of(Op.IDIV_U, Op.IDIV_S, Op.IREM_U, Op.IREM_S);
    private static final Set<Op> COMPARISONS = EnumSet.of(Op.IEQ, Op.INE, Op.ILT_U, Op.ILT_S, Op.ILE_U, Op.ILE_S);
    private static final String USE_BUILT_INS =
            "take the lane from gl_SubgroupInvocationID, the subgroup from gl_SubgroupID and their number from gl_NumSubgroups, or require the size in the pipeline";
    private static final String WHOLE_BALLOT =
            "keep all four words: use subgroupBallotBitCount, subgroupBallotFindLSB and their kin";

    private final Function<Location, @Nullable String> source;
    private final Slice slice;
    private final Axis axis;
    private final LaneMap failing;
    private final LaneMap passing;
    private final boolean hasWorkgroups;
    private final List<Suspect> found = new ArrayList<>();

    MistakeFinder(Slice slice, Contrast cause, SweptShader stage, Function<Location, @Nullable String> source) {
        this.source = source;
        this.slice = slice;
        this.axis = cause.nature();
        this.failing = stage.lanes(cause.failing());
        this.passing = stage.lanes(cause.passing());
        this.hasWorkgroups = stage.hasWorkgroups();
    }

    List<Suspect> find() {
        for (Instruction instruction : slice.instructions) {
            if (axis == Axis.SUBGROUP_SIZE) {
                size(instruction);
            }
            if (instruction.operation() instanceof Op op && (axis == Axis.LAYOUT || axis == Axis.FILL)) {
                position(instruction, op);
            }
            if (instruction.operation() instanceof Operation.Store
                    && (axis == Axis.SUBGROUP_SIZE || axis == Axis.FILL)) {
                slots(instruction);
            }
        }
        return found;
    }

    private void size(Instruction in) {
        int size = failing.subgroupSize();
        switch (in.operation()) {
            case Subgroup.Ballot _ -> {
                List<Temp> used = in.results().stream().filter(slice::needs).toList();
                if (!used.isEmpty()) {
                    cut(in, used.getLast(), in.results().indexOf(used.getLast()), "the ballot");
                }
            }
            case BuiltInRead read
            when read.isMask() -> {
                if (slice.instructions.stream()
                        .noneMatch(other -> other.operation() instanceof BuiltInRead more
                                && more.builtIn() == read.builtIn()
                                && more.word() > read.word())) {
                    cut(in, in.result(), read.word(), "`" + read.name() + "`");
                }
            }
            case Subgroup.Combine combine
            when combine.cluster() > size ->
                add(
                        Mistake.OVERSIZED_CLUSTER,
                        in,
                        "`" + combine.name() + "` has clusters of " + combine.cluster()
                                + " lanes, more than the subgroup",
                        "keep clusters within gl_SubgroupSize, or require the size in the pipeline");
            case Subgroup.Combine combine
            when failing.subgroups() > size && readsShared(in.operand(0)) ->
                add(
                        Mistake.TOO_MANY_PARTIALS,
                        in,
                        "`" + combine.name() + "` has " + size + " lanes for the results of " + failing.subgroups()
                                + " subgroups",
                        "gl_NumSubgroups may be above gl_SubgroupSize: loop over the partial results");
            case Subgroup.Shuffle shuffle
            when in.operand(1) instanceof Constant lane && lane.asInt() >= size ->
                add(
                        Mistake.MISSING_LANE,
                        in,
                        "`" + shuffle.name() + "` reads lane " + lane.asInt() + ", which does not exist",
                        null);
            case Op op when in.operands().size() == 2 -> literal(in, op);
            default -> {}
        }
    }

    private void cut(Instruction in, Temp value, int word, String what) {
        int bits = 32 * (word + 1);
        if (bits < failing.subgroupSize()) {
            Location use = slice.useOf(value, in.origin().location());
            found.add(Mistake.TRUNCATED_BALLOT.at(
                    use,
                    "only the first " + bits + " bits of " + what + " are used",
                    WHOLE_BALLOT,
                    in.operation(),
                    null));
        }
    }

    /** Finds the passing device's size, or its number of subgroups, written as a number. */
    private void literal(Instruction in, Op op) {
        int size = passing.subgroupSize();
        boolean shifts = op == Op.ISHL || op == Op.ISHR_U || op == Op.ISHR_S;
        if (shifts && failing.subgroupSize() > 32 && isRead(in.operand(1), SpvBuiltInSubgroupLocalInvocationId)) {
            add(
                    Mistake.SHIFT_BY_LANE,
                    in,
                    "a 32-bit value is shifted by the lane, which goes up to " + (failing.subgroupSize() - 1),
                    WHOLE_BALLOT);
        }
        int side = in.operand(1) instanceof Constant ? 1 : 0;
        if (!(in.operand(side) instanceof Constant constant)) {
            return;
        }
        Value other = in.operand(1 - side);
        long number =
                shifts && side == 1 ? 1L << constant.asInt() : op == Op.IAND ? constant.asInt() + 1 : constant.asInt();
        boolean splits = side == 1 && (DIVISIONS.contains(op) || op == Op.IAND || (shifts && op != Op.ISHL));
        boolean scales = op == Op.IMUL || op == Op.ISHL;
        boolean compares = COMPARISONS.contains(op);
        int actual = failing.subgroupSize();
        Mistake mistake;
        int wanted = actual;
        if (number == size
                && ((splits && isPosition(other) && new IdArithmetic(passing).numbersLanes(in))
                        || (scales && from(other, SpvBuiltInSubgroupId)))) {
            mistake = size < 16 ? Mistake.SMALL_LITERAL_SIZE : Mistake.LITERAL_SIZE;
            wanted = shifts ? Integer.numberOfTrailingZeros(actual) : op == Op.IAND ? actual - 1 : actual;
        } else if (compares
                && (number == size || number == size - 1)
                && isRead(other, SpvBuiltInSubgroupLocalInvocationId)) {
            mistake = Mistake.LITERAL_LAST_LANE;
            wanted = actual - (size - constant.asInt());
        } else if (number == size && op == Op.IADD && from(other, SpvBuiltInSubgroupLocalInvocationId)) {
            mistake = Mistake.LITERAL_STRIDE;
        } else if (hasWorkgroups
                && compares
                && number > 1
                && number == passing.subgroups()
                && !uses(SpvBuiltInNumSubgroups)) {
            mistake = Mistake.LITERAL_COUNT;
            wanted = failing.subgroups();
        } else if (compares && number == size && isPosition(other)) {
            mistake = Mistake.ID_COMPARED_WITH_SIZE;
        } else {
            return;
        }
        String why = mistake == Mistake.LITERAL_COUNT
                ? "this seems to take the workgroup to have " + number + " subgroups"
                : "this seems to take subgroups to have " + size + " lanes";
        String fix = mistake == Mistake.LITERAL_LAST_LANE
                ? "compare with gl_SubgroupSize, or find the last lane from a ballot"
                : USE_BUILT_INS;
        found.add(mistake.at(
                in.origin().location(), why, fix, op, new Repair(in.origin(), op, constant, Constant.i32(wanted))));
    }

    /** Finds a lane, a subgroup or their number being worked out from the size. */
    private void position(Instruction in, Op op) {
        if ((DIVISIONS.contains(op) || op == Op.IAND) && from(in.operand(1), SpvBuiltInSubgroupSize)) {
            if (isPosition(in.operand(0))) {
                add(
                        Mistake.LANE_FROM_ID,
                        in,
                        "this works out a lane or a subgroup from the invocation's id, and Vulkan promises no such link",
                        "take the lane from gl_SubgroupInvocationID and the subgroup from gl_SubgroupID");
            } else if (axis == Axis.FILL && op != Op.IAND) {
                add(
                        Mistake.DIVISION_BY_SIZE,
                        in,
                        "this divides by `gl_SubgroupSize`, but a subgroup may hold fewer invocations",
                        null);
            }
        }
    }

    /** Finds an array with an element for each subgroup that is too short. */
    private void slots(Instruction store) {
        Memory memory = slice.graph.program.memoryOf(store.operand(0));
        if (memory == null || !memory.perWorkgroup()) {
            return;
        }
        for (Object vertex : slice.graph.at(store.origin().location())) {
            if (vertex instanceof Instruction note
                    && note.operation() instanceof Operation.Index(String array)
                    && array.startsWith(memory.name())
                    && isRead(note.operand(0), SpvBuiltInSubgroupId)
                    && note.operand(1) instanceof Constant length
                    && length.asInt() < failing.subgroups()) {
                found.add(Mistake.SHORT_ARRAY.at(
                        declaration(memory, store.origin().location()),
                        "`" + array + "` has " + length.asInt() + " elements for " + failing.subgroups() + " subgroups",
                        "size the array for the smallest subgroups, of 4 lanes, or require the size in the pipeline",
                        store.operation(),
                        null));
            }
        }
    }

    /** Compilers give a global variable no line, so it is looked for in the source above a use. */
    private Location declaration(Memory array, Location use) {
        Pattern declares = Pattern.compile("\\s*+(?:group)?shared\\b.*\\b" + Pattern.quote(array.name()) + "\\s*+\\[");
        for (int line = use.line(); line > 0; line--) {
            Location place = new Location(use.file(), line);
            if (declares.matcher(Objects.requireNonNullElse(source.apply(place), ""))
                    .lookingAt()) {
                return place;
            }
        }
        return use;
    }

    private void add(Mistake mistake, Instruction in, String why, @Nullable String fix) {
        found.add(mistake.at(in.origin().location(), why, fix, in.operation(), null));
    }

    private boolean uses(int builtIn) {
        return slice.instructions.stream().anyMatch(in -> reads(in, builtIn));
    }

    private static boolean reads(@Nullable Instruction in, int builtIn) {
        return in != null && in.operation() instanceof BuiltInRead read && read.builtIn() == builtIn;
    }

    private static boolean isRead(Value value, int builtIn) {
        return value instanceof Temp temp && reads(temp.definition(), builtIn);
    }

    private boolean from(Value value, int builtIn) {
        return slice.graph.sources(value, REACH).stream().anyMatch(in -> reads(in, builtIn));
    }

    /** Returns whether a value is made of the invocation's id and nothing else. */
    private boolean isPosition(Value value) {
        List<Instruction> sources = slice.graph.sources(value, REACH);
        return !sources.isEmpty()
                && sources.stream()
                        .allMatch(in ->
                                in.operation() instanceof Input.BuiltIn input && POSITIONS.contains(input.builtIn()));
    }

    private boolean readsShared(Value value) {
        return slice.graph.sources(value, REACH).stream().anyMatch(in -> {
            Memory memory =
                    in.operation() instanceof Operation.Load ? slice.graph.program.memoryOf(in.operand(0)) : null;
            return memory != null && memory.perWorkgroup();
        });
    }
}
