package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The control flow inside a region. Wherever a chunk has no lane left on, it goes to {@code idle}, where some wait. */
final class ChunkControl {
    /** The most operations in an arm that runs whether or not a lane takes it. */
    private static final int PREDICATED = 6;

    /**
     * The end of a block in the region.
     *
     * @param arrived the lanes that get there; null if those are all that entered the block
     */
    private record End(String label, boolean divergent, List<Variable[]> parameters, Variable @Nullable [] arrived) {}

    private final Chunk chunk;
    private final Analysis analysis;
    private final FunctionBuilder code;
    private final Masks masks;
    private final Values values;
    private final Instructions instructions;
    private final Map<Label, End> ends = new HashMap<>();

    /** The blocks whose parameters no lane can have set yet, so that a jump may set them in all. */
    private final Set<Label> untouched = new HashSet<>();

    ChunkControl(Chunk chunk, Values values) {
        this.chunk = chunk;
        this.analysis = chunk.analysis;
        this.code = chunk.code;
        this.masks = chunk.masks;
        this.values = values;
        this.instructions = new Instructions(chunk, values);
    }

    /** Returns from a region with a suspension that it cannot go on from, if the condition holds. */
    static void stopIf(Unit unit, FunctionBuilder code, Operand condition, Origin origin) {
        String stop = code.label();
        String next = code.label();
        code.branch(condition, stop, next, Odds.UNLIKELY);
        code.place(stop);
        code.terminate("ret i32 " + unit.add(new Suspension.Stopped(origin)));
        code.place(next);
    }

    static void pollStop(Unit unit, FunctionBuilder code, Origin loop) {
        Operand flag = code.value(I32, "load volatile i32, " + code.offset(Unit.FRAME, FrameLayout.STOP));
        stopIf(unit, code, code.compare("ne", flag, 0), loop);
    }

    void nodes(List<Node> nodes, String idle) {
        for (int at = 0; at < nodes.size(); at++) {
            switch (nodes.get(at)) {
                case Instruction _ -> instructions.emit(nodes, at);
                case Node.If branch when analysis.perLane(branch.condition()) -> split(branch, idle);
                case Node.If branch -> branch(branch, idle);
                case Node.Block block -> block(block, idle);
                case Node.Loop loop -> loop(loop, idle);
                case Node.Jump jump -> code.jump(Objects.requireNonNullElse(jump(jump), idle));
                case Node.Exit _ -> code.jump(idle);
            }
        }
    }

    private boolean losesLanes(List<Node> nodes) {
        return analysis.summaries().of(nodes).losesLanes();
    }

    private boolean goesOnWithFewer(List<Node> arm) {
        return Nodes.continues(arm) && losesLanes(arm);
    }

    private Variable[] noLanes() {
        return chunk.variables(chunk.same(masks.type().constant(0)));
    }

    private void branch(Node.If branch, String idle) {
        Operand[] entered = chunk.active;
        Variable[] left = goesOnWithFewer(branch.then()) || goesOnWithFewer(branch.otherwise()) ? noLanes() : null;
        String[] arms = {code.label(), code.label()};
        String end = code.label();
        code.branch(values.scalar(branch.condition()), arms[0], arms[1], Odds.EVEN);
        for (int n = 0; n < 2; n++) {
            List<Node> arm = n == 0 ? branch.then() : branch.otherwise();
            code.place(arms[n]);
            chunk.active = entered;
            values.scoped(() -> nodes(arm, idle));
            if (left != null && Nodes.continues(arm)) {
                chunk.set(left, chunk.active);
            }
            code.jump(end);
        }
        code.place(end);
        chunk.active = left == null ? entered : chunk.get(left);
    }

    private void split(Node.If branch, String idle) {
        Operand[] entered = chunk.active;
        Operand[] condition = values.vectors(branch.condition());
        Operand[] first = arm(branch.then(), masks.and(entered, condition));
        Operand[] second = arm(branch.otherwise(), masks.without(entered, condition));
        chunk.active = entered;
        if (analysis.summaries().of(branch).losesLanes()) {
            Operand[] left = first == null ? second : second == null ? first : masks.or(first, second);
            if (left == null) {
                code.jump(idle);
            } else {
                chunk.active = left;
                code.jumpUnless(masks.any(left), idle, Odds.LIKELY);
            }
        }
    }

    /** Returns the lanes that reach the arm's end, or null if none can. */
    private Operand @Nullable [] arm(List<Node> arm, Operand[] lanes) {
        chunk.active = lanes;
        if (isPredicated(arm)) {
            values.scoped(() -> {
                for (int at = 0; at < arm.size(); at++) {
                    if (arm.get(at) instanceof Instruction) {
                        instructions.emit(arm, at);
                    } else if (arm.get(at) instanceof Node.Jump jump) {
                        jump(jump);
                    }
                }
            });
            return Nodes.continues(arm) ? lanes : null;
        }
        Variable[] left = goesOnWithFewer(arm) ? noLanes() : null;
        String end = code.label();
        code.jumpUnless(masks.any(lanes), end, Instructions.isRare(arm) ? Odds.UNLIKELY : Odds.EVEN);
        values.scoped(() -> nodes(arm, end));
        if (left != null) {
            chunk.set(left, chunk.active);
        }
        code.place(end);
        return left != null ? chunk.get(left) : Nodes.continues(arm) ? lanes : null;
    }

    /** A uniform parameter is no lane's own, so only a jump that some lane takes may set it. */
    private boolean isPredicated(List<Node> arm) {
        boolean cheap = arm.size() <= PREDICATED + 1;
        for (int at = 0; cheap && at < arm.size(); at++) {
            cheap = switch (arm.get(at)) {
                case Instruction instruction -> instruction.operation() instanceof Op;
                case Node.Jump jump -> {
                    boolean perLane = true;
                    for (Temp parameter : jump.target().parameters()) {
                        perLane &= analysis.perLane(parameter);
                    }
                    yield perLane;
                }
                case Node.Exit _ -> true;
                case Node.If _, Node.Block _, Node.Loop _ -> false;
            };
        }
        return cheap;
    }

    private void block(Node.Block block, String idle) {
        Operand[] entered = chunk.active;
        List<Temp> parameters = block.label().parameters();
        List<Variable[]> variables = new ArrayList<>();
        for (Temp parameter : parameters) {
            variables.add(chunk.variables(
                    analysis.perLane(parameter)
                            ? chunk.same(chunk.vectorType(parameter.type()).constant(0))
                            : new Operand[] {
                                Arithmetic.scalarType(parameter.type()).constant(0)
                            }));
        }
        boolean divergent = analysis.rates().divergent(block.label());
        Variable[] arrived = analysis.summaries().of(block).losesLanes() ? noLanes() : null;
        End end = new End(code.label(), divergent, variables, arrived);
        ends.put(block.label(), end);
        untouched.add(block.label());
        values.scoped(() -> nodes(block.body(), divergent ? end.label() : idle));
        if (Nodes.continues(block.body())) {
            arrive(end);
        }
        code.place(end.label());
        chunk.active = arrived == null ? entered : chunk.get(arrived);
        if (arrived != null && divergent) {
            code.jumpUnless(masks.any(chunk.active), idle, Odds.LIKELY);
        }
        for (int n = 0; n < parameters.size(); n++) {
            values.define(parameters.get(n), chunk.get(variables.get(n)));
        }
    }

    private void arrive(End end) {
        Variable[] arrived = end.arrived();
        if (arrived != null) {
            chunk.set(arrived, end.divergent() ? masks.or(chunk.get(arrived), chunk.active) : chunk.active);
        }
    }

    /** Passes a jump's arguments. Returns where to go, or null if its lanes wait for others. */
    private @Nullable String jump(Node.Jump jump) {
        End end = ends.get(jump.target());
        List<Temp> parameters = jump.target().parameters();
        boolean first = untouched.remove(jump.target());
        for (int n = 0; n < parameters.size(); n++) {
            Operand[] argument = values.as(parameters.get(n), jump.arguments().get(n));
            boolean masked = analysis.perLane(parameters.get(n)) && (end == null || (end.divergent() && !first));
            if (end == null) {
                Slots.Slot slot = Objects.requireNonNull(analysis.slots().of(parameters.get(n)));
                chunk.store(slot, masked ? chunk.blend(chunk.active, argument, chunk.load(slot)) : argument);
            } else {
                Variable[] variable = end.parameters().get(n);
                chunk.set(variable, masked ? chunk.blend(chunk.active, argument, chunk.get(variable)) : argument);
            }
        }
        if (end == null) {
            int waiting = Objects.requireNonNull(chunk.unit.waitingAt.get(jump.target()));
            chunk.storeMask(waiting, masks.or(chunk.loadMask(waiting), chunk.active));
            return null;
        }
        arrive(end);
        return end.divergent() ? null : end.label();
    }

    private void loop(Node.Loop loop, String idle) {
        List<Temp> parameters = loop.parameters();
        List<Variable[]> variables = new ArrayList<>();
        for (int n = 0; n < parameters.size(); n++) {
            variables.add(
                    chunk.variables(values.as(parameters.get(n), loop.initial().get(n))));
        }
        Variable[] looping = losesLanes(loop.body()) ? chunk.variables(chunk.active) : null;
        chunk.unit.ranges.enter(loop);
        untouched.clear();
        String head = code.label();
        code.place(head);
        values.scoped(() -> {
            chunk.active = looping == null ? chunk.active : chunk.get(looping);
            for (int n = 0; n < parameters.size(); n++) {
                values.define(parameters.get(n), chunk.get(variables.get(n)));
            }
            nodes(loop.body(), idle);
            if (Nodes.continues(loop.body())) {
                for (int n = 0; n < parameters.size(); n++) {
                    Value next = loop.next().get(n);
                    chunk.set(variables.get(n), values.as(parameters.get(n), next));
                }
                if (looping != null) {
                    chunk.set(looping, chunk.active);
                }
                pollStop(chunk.unit, code, loop.origin());
                code.jump(head);
            }
        });
    }
}
