package dev.lanewise.lower.control;

import static org.lwjgl.util.spvc.Spv.*;
import static org.lwjgl.util.spvc.Spv.SpvOpBranch;
import static org.lwjgl.util.spvc.Spv.SpvOpBranchConditional;
import static org.lwjgl.util.spvc.Spv.SpvOpFunctionCall;
import static org.lwjgl.util.spvc.Spv.SpvOpLabel;
import static org.lwjgl.util.spvc.Spv.SpvOpLoopMerge;
import static org.lwjgl.util.spvc.Spv.SpvOpPhi;
import static org.lwjgl.util.spvc.Spv.SpvOpReturn;
import static org.lwjgl.util.spvc.Spv.SpvOpReturnValue;
import static org.lwjgl.util.spvc.Spv.SpvOpSelectionMerge;
import static org.lwjgl.util.spvc.Spv.SpvOpSwitch;
import static org.lwjgl.util.spvc.Spv.SpvOpUndef;
import static org.lwjgl.util.spvc.Spv.SpvOpUnreachable;

import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.Families;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.lower.UndefinedResults;
import dev.lanewise.lower.UniformOperands;
import dev.lanewise.spirv.SpirvFunction;
import dev.lanewise.spirv.SpirvInstruction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns the structured blocks of one inlined function into a tree.
 *
 * <p>Blocks are lowered in chains. A chain has a <i>follower</i>, the block that lanes reach by running off its end. A
 * branch to any other merge block or continue target is a jump to the {@link Way} that stands for it.
 */
final class FunctionBody {
    /** The follower of a chain whose end is the function's. */
    private static final int RETURN = -1;

    /** The follower of a chain that must end in a jump. */
    static final int NOWHERE = 0;

    /** A way out of a construct. */
    static final class Way {
        final Label label = new Label();
        boolean jumped;
        boolean reached;

        /** Collects the way's target each time that it is taken, for a caller that must know which of many was. */
        @Nullable
        List<Integer> log;
    }

    private final Context context;
    private final ControlFlow flow;
    private final SpirvFunction function;
    private final Map<Integer, SpirvFunction.Block> pending = new HashMap<>();
    private final Map<Integer, Way> ways = new HashMap<>();
    private final Phis phis;
    private final Joins joins;
    private int resultPlace;

    FunctionBody(Context context, ControlFlow flow, SpirvFunction function) {
        this.context = context;
        this.flow = flow;
        this.function = function;
        this.phis = new Phis(context, function);
        for (SpirvFunction.Block block : function.blocks()) {
            pending.put(block.id(), block);
        }
        this.joins = new Joins(context, function, pending);
    }

    void lowerAsEntryPoint() {
        chain(function.blocks().getFirst().id(), RETURN);
    }

    /** Returns the function's result. */
    Value[] lowerAsCall(SpirvInstruction call) {
        TypeLayout result = resultLayout();
        resultPlace = result.scalars() == 0 ? 0 : context.scratch().reserve(result);
        construct(RETURN, this::lowerAsEntryPoint);
        context.at(call);
        return context.scratch().load(resultPlace, result);
    }

    /** Lowers blocks from {@code start} until every path has left or has reached the follower. */
    void chain(int start, int follower) {
        flow.descend();
        int id = start;
        while (id != NOWHERE && !context.builder().closed() && !leave(id, follower)) {
            SpirvFunction.Block block = take(id);
            SpirvInstruction merge = block.merge();
            id = merge != null && merge.opcode() == SpvOpLoopMerge ? loop(block, merge) : block(block, follower);
        }
        flow.ascend();
    }

    /** Lowers a construct that is left towards {@code target}, and returns whether any path does leave it so. */
    boolean construct(int target, Runnable content) {
        Way way = new Way();
        Way outer = open(target, way);
        List<Node> body = context.nested(content);
        close(target, outer);
        add(way, body);
        return way.reached;
    }

    /** Makes branches to {@code target} take a way, and returns the one that they took before. */
    @Nullable
    Way open(int target, Way way) {
        return ways.put(target, way);
    }

    void close(int target, @Nullable Way outer) {
        if (outer == null) {
            ways.remove(target);
        } else {
            ways.put(target, outer);
        }
    }

    boolean isWay(int target) {
        return ways.containsKey(target);
    }

    /** Adds a body, inside a block if anything jumps to its end. */
    private void add(Way way, List<Node> body) {
        if (way.jumped) {
            context.builder().add(new Node.Block(way.label, body));
        } else {
            context.splice(body);
        }
    }

    /** Leaves the chain if the target is a way out, and returns whether it is. */
    private boolean leave(int target, int follower) {
        Way way = ways.get(target);
        if (way == null) {
            return false;
        }
        way.reached = true;
        if (way.log != null) {
            way.log.add(target);
        }
        if (target != follower) {
            way.jumped = true;
            context.builder().jump(way.label);
        }
        return true;
    }

    private SpirvFunction.Block take(int id) {
        SpirvFunction.Block block = pending.remove(id);
        if (block == null) {
            throw context.invalid("branches to %" + id + ", which breaks the rules of structured control flow");
        }
        return block;
    }

    /** Returns the block that comes next in the chain. */
    private int loop(SpirvFunction.Block header, SpirvInstruction merge) {
        int exit = target(merge, 0);
        int next = target(merge, 1);
        Origin origin = context.originOf(merge);
        boolean left = construct(exit, () -> {
            List<Node> body = context.nested(() -> iteration(header, next));
            context.builder().add(new Node.Loop(List.of(), List.of(), body, List.of(), origin));
        });
        return left ? exit : end();
    }

    private void iteration(SpirvFunction.Block header, int next) {
        construct(header.id(), () -> {
            if (next == header.id()) {
                chain(block(header, next), next);
            } else if (construct(next, () -> chain(block(header, next), next))) {
                chain(next, header.id());
            } else {
                end();
            }
        });
    }

    /** Ends a chain at a merge block that no path reaches. */
    private int end() {
        context.builder().exit();
        return NOWHERE;
    }

    /** Lowers one block with the selection that it heads, and returns the block that comes next in the chain. */
    private int block(SpirvFunction.Block block, int follower) {
        for (SpirvInstruction in : block.body()) {
            context.at(in);
            if (in.opcode() == SpvOpPhi) {
                phis.define(in);
            } else if (in.opcode() == SpvOpFunctionCall) {
                flow.call(in);
            } else {
                Families.lower(context, in);
                context.annotate(() -> {
                    UndefinedResults.mark(context, in);
                    UniformOperands.note(context, in);
                });
            }
        }
        SpirvInstruction last = block.terminator();
        phis.supply(block);
        context.at(last);
        SpirvInstruction merge = block.merge();
        int selectionMerge = merge != null && merge.opcode() == SpvOpSelectionMerge ? target(merge, 0) : NOWHERE;
        switch (last.opcode()) {
            case SpvOpBranch -> {
                return target(last, 0);
            }
            case SpvOpBranchConditional -> {
                List<Integer> meetings = joins.after(block);
                if (selectionMerge == NOWHERE) {
                    return joined(meetings, follower, next -> conditional(last, false, next));
                }
                Runnable arms = () ->
                        chain(joined(meetings, selectionMerge, next -> conditional(last, true, next)), selectionMerge);
                return construct(selectionMerge, arms) ? selectionMerge : end();
            }
            case SpvOpSwitch -> {
                if (selectionMerge == NOWHERE) {
                    throw context.invalid("has no OpSelectionMerge");
                }
                Switch selection = new Switch(context, this, last, selectionMerge);
                return construct(selectionMerge, selection::lower) ? selectionMerge : end();
            }
            case SpvOpReturn, SpvOpReturnValue -> leaveFunction(last, follower);
            case SpvOpUnreachable -> end();
            default -> {
                Families.lower(context, last);
                end();
            }
        }
        return NOWHERE;
    }

    /** Returns an operand that must be a label. */
    int target(SpirvInstruction in, int operand) {
        if (context.module().definition(in.operand(operand)).opcode() != SpvOpLabel) {
            throw context.invalid("branches to something that is not a block");
        }
        return in.operand(operand);
    }

    /** Lowers a branch inside a construct for each join, and returns the block that comes next in the chain. */
    private int joined(List<Integer> meetings, int follower, IntUnaryOperator branch) {
        if (meetings.isEmpty()) {
            return branch.applyAsInt(follower);
        }
        int last = meetings.getLast();
        flow.descend();
        boolean reached =
                construct(last, () -> chain(joined(meetings.subList(0, meetings.size() - 1), last, branch), last));
        flow.ascend();
        return reached ? last : end();
    }

    private int conditional(SpirvInstruction in, boolean header, int follower) {
        Value condition = context.scalar(in.operand(0));
        int then = target(in, 1);
        int otherwise = target(in, 2);
        if (condition.type() != Type.BOOL) {
            throw context.invalid("has a condition that is not a boolean");
        }

        if (then == otherwise) {
            return then;
        }
        // A break or a continue leaves the other side in this chain, so that a long run of them does not nest.
        if (!header && isWay(then) && then != follower) {
            branch(condition, then, NOWHERE, follower);
            return otherwise;
        }
        if (!header && isWay(otherwise) && (otherwise != follower || !isWay(then))) {
            branch(condition, NOWHERE, otherwise, NOWHERE);
            return then;
        }
        branch(condition, then, otherwise, follower);
        return NOWHERE;
    }

    private void branch(Value condition, int then, int otherwise, int follower) {
        Origin origin = context.builder().origin();
        List<Node> first = arm(then, follower);
        context.builder().at(origin);
        context.builder().add(new Node.If(condition, first, arm(otherwise, follower), origin));
    }

    List<Node> arm(int start, int follower) {
        return context.nested(() -> chain(start, follower));
    }

    private void leaveFunction(SpirvInstruction in, int follower) {
        if (isWay(RETURN)) {
            TypeLayout result = resultLayout();
            Value[] values = in.opcode() == SpvOpReturnValue ? returned(in.operand(0)) : new Value[0];
            context.scratch().store(resultPlace, result, values);
            leave(RETURN, follower);
        } else if (follower != RETURN) {
            end();
        }
    }

    /** Compilers return an {@code OpUndef} where the source runs off a function's end. */
    private Value[] returned(int id) {
        Value[] values = context.values(id).clone();
        if (context.module().definition(id).opcode() == SpvOpUndef) {
            String name = context.module().name(function.id()).split("\\(", -1)[0];
            String cause = "a missing `return`" + (name.isEmpty() ? "" : " in `" + name + "`");
            for (int n = 0; n < values.length; n++) {
                values[n] = values[n] instanceof Temp ? context.undefined(values[n].type(), cause) : values[n];
            }
        }
        return values;
    }

    private TypeLayout resultLayout() {
        return context.layouts().of(function.source().typeId());
    }
}
