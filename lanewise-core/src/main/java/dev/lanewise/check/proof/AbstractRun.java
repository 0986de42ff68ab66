package dev.lanewise.check.proof;

import dev.lanewise.check.LaneSets;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.Uniformity;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Interprets one workgroup that stands for all of a dispatch. */
final class AbstractRun {
    /** A loop is widened after this many iterations, or this many whose exit was not decided. */
    private static final int MOST_ITERATIONS = 1024;

    private static final int MOST_UNDECIDED = 64;
    private static final int STEPS_PER_NODE = 16;

    /** The lanes that may be at some point. If {@code exact}, then all of them are whenever any is. */
    private record Path(long[] lanes, boolean exact, Written written) {}

    private record Arrival(Path path, List<Lazy> arguments, Memories.Interval interval) {}

    private record Open(int depth, List<Arrival> arrivals) {}

    private final Candidates candidates;
    private final Inputs inputs;
    private final Budget budget;
    private final Memories memories;
    private final Map<Value, Lazy> values = new HashMap<>();
    private final Map<Label, Open> blocks = new HashMap<>();

    /** The depth of the outermost block that a lane has left for, within the current construct; 0 for an exit. */
    private int escape = Integer.MAX_VALUE;

    private int undecidedExits;

    AbstractRun(Candidates candidates, Inputs inputs, Budget budget) {
        this.candidates = candidates;
        this.inputs = inputs;
        this.budget = budget;
        this.memories = new Memories(candidates, inputs, budget);
    }

    /** Returns what holds, or throws {@link Budget.Exhausted}. */
    Proof run() {
        body(candidates.program.body(), new Path(inputs.live(), true, Written.NOTHING));
        return memories.finish();
    }

    /** Returns the path at the body's end, or null if no lane gets there. */
    private @Nullable Path body(List<Node> body, Path start) {
        Path path = Masks.any(start.lanes()) ? start : null;
        for (int n = 0; n < body.size() && path != null; n++) {
            budget.spend(STEPS_PER_NODE);
            path = switch (body.get(n)) {
                case Instruction instruction -> instruction(instruction, path);
                case Node.If branch -> branch(branch, path);
                case Node.Block block -> block(block, path);
                case Node.Loop loop -> loop(loop, path);
                case Node.Jump jump -> {
                    Open target = Objects.requireNonNull(blocks.get(jump.target()));
                    target.arrivals().add(new Arrival(path, values(jump.arguments()), memories.interval()));
                    escape = Math.min(escape, target.depth());
                    yield null;
                }
                case Node.Exit _ -> {
                    escape = 0;
                    yield null;
                }
            };
        }
        return path;
    }

    private @Nullable Path branch(Node.If branch, Path path) {
        Affine condition = value(branch.condition()).get();
        long[] taken = path.lanes().clone();
        long[] other = path.lanes().clone();
        boolean decided = condition != null;
        budget.spend(condition == null ? 0 : condition.width());
        if (condition != null && condition.width() == 1) {
            decided = condition.offset(0) != Affine.MAYBE;
            Arrays.fill(condition.offset(0) == 0 ? taken : other, 0, decided ? taken.length : 0, 0);
        } else if (condition != null) {
            for (int lane = Masks.next(path.lanes(), 0); lane >= 0; lane = Masks.next(path.lanes(), lane + 1)) {
                Masks.set(taken, lane, condition.offset(lane) != 0);
                Masks.set(other, lane, condition.offset(lane) != 1);
                decided &= condition.offset(lane) != Affine.MAYBE;
            }
        }
        boolean exact = path.exact() && (decided || candidates.uniformity.isUniform(branch.condition()));
        int outer = escape;
        escape = Integer.MAX_VALUE;
        Memories.Interval before = memories.interval();
        Path then = body(branch.then(), new Path(taken, exact, path.written()));
        Memories.Interval afterThen = memories.interval();
        if (Masks.any(other)) {
            memories.reopen(before);
        }
        Path otherwise = body(branch.otherwise(), new Path(other, exact, path.written()));
        if (then != null) {
            memories.reopen(afterThen);
        }
        boolean whole = escape > blocks.size();
        undecidedExits += decided || whole ? 0 : 1;
        escape = Math.min(escape, outer);
        return rejoined(join(then, otherwise), path, whole);
    }

    private @Nullable Path join(@Nullable Path a, @Nullable Path b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        long[] lanes = a.lanes().clone();
        LaneSets.or(lanes, b.lanes());
        return new Path(lanes, false, Written.join(a.written(), a.lanes(), b.written(), b.lanes(), budget));
    }

    /** After a construct that no lane has left for another place, the lanes are those that entered it. */
    private static @Nullable Path rejoined(@Nullable Path after, Path before, boolean whole) {
        return after != null && whole ? new Path(before.lanes(), before.exact(), after.written()) : after;
    }

    private @Nullable Path block(Node.Block block, Path path) {
        List<Arrival> arrivals = new ArrayList<>();
        blocks.put(block.label(), new Open(blocks.size() + 1, arrivals));
        int outer = escape;
        int undecided = undecidedExits;
        escape = Integer.MAX_VALUE;
        Path end = body(block.body(), path);
        blocks.remove(block.label());
        for (Arrival arrival : arrivals) {
            end = join(end, arrival.path());
            memories.reopen(arrival.interval());
        }
        List<Temp> parameters = block.label().parameters();
        for (int n = 0; n < parameters.size() && !arrivals.isEmpty(); n++) {
            values.put(parameters.get(n), isFollowed(parameters.get(n).type()) ? merged(arrivals, n) : Lazy.UNKNOWN);
        }
        boolean whole = escape > blocks.size();
        undecidedExits = whole ? undecided : undecidedExits;
        escape = Math.min(escape, outer);
        return rejoined(end, path, whole);
    }

    private Lazy merged(List<Arrival> arrivals, int parameter) {
        List<Lazy> arguments = arrivals.stream()
                .map(arrival -> arrival.arguments().get(parameter))
                .toList();
        return new Lazy(arguments, () -> {
            Affine merged = arguments.getFirst().get();
            long[] earlier = arrivals.getFirst().path().lanes().clone();
            for (int n = 1; n < arrivals.size() && merged != null; n++) {
                long[] lanes = arrivals.get(n).path().lanes();
                int[] here = new int[inputs.lanes()];
                budget.spend(here.length);
                Arrays.setAll(here, lane -> !Masks.get(lanes, lane) ? 0 : Masks.get(earlier, lane) ? Affine.MAYBE : 1);
                merged = Affine.select(Affine.of(here), arguments.get(n).get(), merged);
                LaneSets.or(earlier, lanes);
            }
            return merged;
        });
    }

    /** Widened, the body runs with unknown parameters: twice, so that the end of an iteration meets the start of the next. */
    private @Nullable Path loop(Node.Loop loop, Path start) {
        Candidates.LoopFacts facts = candidates.of(loop);
        int iterations = facts.addresses() ? MOST_ITERATIONS : facts.matters() ? 1 : 0;
        int undecided = undecidedExits;
        List<Lazy> arguments = values(loop.initial());
        Path path = start;
        for (int n = 0; path != null && n < iterations && undecidedExits - undecided < MOST_UNDECIDED; n++) {
            for (int parameter = 0; parameter < arguments.size(); parameter++) {
                values.put(loop.parameters().get(parameter), arguments.get(parameter));
            }
            path = body(loop.body(), path);
            arguments = path == null ? arguments : values(loop.next());
        }
        for (int n = facts.matters() ? 2 : 1; path != null && n > 0; n--) {
            loop.parameters().forEach(parameter -> values.put(parameter, Lazy.UNKNOWN));
            path = body(
                    loop.body(),
                    new Path(path.lanes(), path.exact() && candidates.uniformity.isConvergent(loop), path.written()));
        }
        return null;
    }

    private Path instruction(Instruction in, Path path) {
        MemoryAccess access = candidates.accesses.of(in);
        for (Temp result : in.results()) {
            values.put(result, isFollowed(result.type()) ? result(in, path) : Lazy.UNKNOWN);
        }
        Written written = path.written();
        if (access != null) {
            written = memories.access(
                    access,
                    values(in.operands().subList(1, access.isTexel() ? ImageOperation.Access.LEVEL : 2)),
                    path.lanes(),
                    written);
        } else if (in.operation() instanceof Operation.Declare && in.operand(0) instanceof Constant variable) {
            written = written.without(variable.asInt());
        } else if (candidates.fences.separates(in)) {
            memories.barrier();
        }
        return written == path.written() ? path : new Path(path.lanes(), path.exact(), written);
    }

    private static boolean isFollowed(Type type) {
        return type == Type.I32 || type == Type.BOOL;
    }

    private Lazy result(Instruction in, Path path) {
        List<Lazy> operands = values(in.operands());
        Memory memory = operands.isEmpty() ? null : candidates.program.memoryOf(in.operand(0));
        return switch (in.operation()) {
            case Op op when isFollowed(op.operands().getFirst()) -> new Lazy(operands, () -> apply(op, operands));
            case UndefinedIf _ -> operands.getFirst();
            case Input.BuiltIn builtIn -> new Lazy(List.of(), () -> inputs.builtIn(builtIn));
            case Subgroup.Elect _ when path.exact() -> new Lazy(List.of(), () -> elected(path.lanes()));
            case Operation.Size _
            when memory != null && memory.space() instanceof Memory.Buffer ->
                new Lazy(List.of(), () -> inputs.read(((Constant) in.operand(0)).asInt(), Inputs.SIZE));
            case Operation.Load load
            when load.width() == 4 && memory != null && Uniformity.isConstant(memory) ->
                new Lazy(operands, () -> {
                    Affine index = operands.getLast().get();
                    return index != null && index.isConstant() && index.offset(0) >= 0
                            ? inputs.read(((Constant) in.operand(0)).asInt(), index.offset(0))
                            : null;
                });
            default -> Lazy.UNKNOWN;
        };
    }

    private @Nullable Affine apply(Op op, List<Lazy> operands) {
        Affine result = Affine.apply(
                op,
                operands.getFirst().get(),
                operands.size() > 1 ? operands.get(1).get() : null,
                operands.size() > 2 ? operands.get(2).get() : null,
                inputs.groups());
        budget.spend(result == null ? 1 : result.width());
        return result;
    }

    private Affine elected(long[] lanes) {
        int[] elected = new int[inputs.lanes()];
        for (int lane = Masks.next(lanes, 0);
                lane >= 0;
                lane = Masks.next(lanes, (lane | (inputs.subgroupSize() - 1)) + 1)) {
            elected[lane] = 1;
        }
        return Affine.of(elected);
    }

    private Lazy value(Value value) {
        if (value instanceof Constant constant) {
            return isFollowed(constant.type())
                    ? values.computeIfAbsent(value, _ -> Lazy.of(Affine.of(constant.asInt())))
                    : Lazy.UNKNOWN;
        }
        return values.getOrDefault(value, Lazy.UNKNOWN);
    }

    private List<Lazy> values(List<Value> originals) {
        List<Lazy> lazies = new ArrayList<>(originals.size());
        for (Value original : originals) {
            lazies.add(value(original));
        }
        return lazies;
    }
}
