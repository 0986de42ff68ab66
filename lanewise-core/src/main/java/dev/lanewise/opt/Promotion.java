package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.UndefinedIf;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns private memory into values, and into parameters where paths meet. */
final class Promotion extends Rewriter {
    /** A cell's earlier value, so that a path's stores can be taken back. */
    private record Change(int cell, @Nullable Value before) {}

    /** A jump, and the cells that changed on its way from the block's start. */
    private record Arrival(List<Value> arguments, Map<Integer, Value> changed, boolean leavesLoop) {}

    private record Merge(int mark, int loopDepth, List<Arrival> arrivals) {}

    private final Program program;
    private final PrivateScalars cells;
    private final boolean observed;
    private final @Nullable Value[] current;
    private final @Nullable Value[] undefined;
    private final List<Node> preamble = new ArrayList<>();
    private final List<Change> journal = new ArrayList<>();
    private final Map<Label, Merge> merges = new HashMap<>();
    private int loopDepth;

    private Promotion(Program program, boolean observed) {
        this.program = program;
        this.cells = new PrivateScalars(program);
        this.observed = observed;
        this.current = new Value[cells.count()];
        this.undefined = new Value[cells.count()];
    }

    /** Unless the program is still to be {@code observed}, also drops its notes and makes undefined values zero. */
    static Program apply(Program program, boolean observed) {
        Promotion promotion = new Promotion(program, observed);
        List<Node> body = promotion.rewrite(program).body();
        promotion.preamble.addAll(body);
        return program.withBody(promotion.preamble);
    }

    @Override
    protected void instruction(Instruction instruction) {
        Operation operation = instruction.operation();
        if (!cells.covers(instruction)) {
            if (!observed && operation instanceof Operation.Undefined) {
                bind(instruction.result(), new Constant(instruction.result().type(), 0));
            } else if (operation instanceof UndefinedIf
                    && (!observed || map(instruction.operand(1)).equals(Constant.FALSE))) {
                bind(instruction.result(), map(instruction.operand(0)));
            } else if (!foldsTableLoad(instruction) && (observed || !(operation instanceof Operation.Note))) {
                super.instruction(instruction);
            }
        } else if (operation instanceof Operation.Load) {
            bind(instruction.result(), read(cells.of(instruction)));
        } else if (operation instanceof Operation.Store) {
            write(cells.of(instruction), map(instruction.operand(2)));
        } else {
            for (int cell : cells.allOf(instruction)) {
                write(cell, null);
            }
        }
    }

    /** Replaces a load from a table by its value where the index is a constant, and returns whether it did. */
    private boolean foldsTableLoad(Instruction instruction) {
        Memory memory =
                instruction.operation() instanceof Operation.Load ? program.memoryOf(instruction.operand(0)) : null;
        if (memory != null
                && memory.space() instanceof Memory.Table table
                && map(instruction.operand(1)) instanceof Constant index) {
            bind(
                    instruction.result(),
                    table.read(index.bits(), instruction.result().type()));
            return true;
        }
        return false;
    }

    private Value read(int cell) {
        Value value = current[cell] != null ? current[cell] : undefined[cell];
        if (value == null) {
            PrivateScalars.Cell unset = cells.get(cell);
            value = new Constant(unset.type(), 0);
            if (observed) {
                Temp result = new Temp(unset.type());
                String cause = unset.memory().name().isEmpty()
                        ? "a temporary value"
                        : "`" + unset.memory().name() + "`";
                preamble.add(new Instruction(
                        new Operation.Undefined(cause),
                        List.of(),
                        List.of(result),
                        unset.memory().origin()));
                value = result;
            }
            undefined[cell] = value;
        }
        return value;
    }

    private void write(int cell, @Nullable Value value) {
        if (!Objects.equals(current[cell], value)) {
            journal.add(new Change(cell, current[cell]));
            current[cell] = value;
        }
    }

    private void takeBack(int mark) {
        while (journal.size() > mark) {
            Change change = journal.removeLast();
            current[change.cell()] = change.before();
        }
    }

    @Override
    protected void branch(Node.If branch) {
        if (map(branch.condition()) instanceof Constant
                || !Nodes.continues(branch.then())
                || !Nodes.continues(branch.otherwise())) {
            super.branch(branch);
            return;
        }
        // Values meet only at the end of a block.
        Label end = new Label();
        Node.Jump leave = new Node.Jump(end, List.of(), branch.origin());
        Node.If leaving = new Node.If(
                branch.condition(),
                followed(branch.then(), leave),
                followed(branch.otherwise(), leave),
                branch.origin());
        block(new Node.Block(end, List.of(leaving)));
    }

    private static List<Node> followed(List<Node> nodes, Node last) {
        List<Node> longer = new ArrayList<>(nodes);
        longer.add(last);
        return longer;
    }

    @Override
    protected List<Node> arm(List<Node> nodes) {
        int mark = journal.size();
        List<Node> copy = super.arm(nodes);
        takeBack(mark);
        return copy;
    }

    @Override
    protected void block(Node.Block block) {
        Label label = block.label();
        Merge merge = new Merge(journal.size(), loopDepth, new ArrayList<>());
        merges.put(label, merge);
        List<Temp> parameters = renew(label.parameters());
        open(label, parameters);
        List<Node> body = out.nested(() -> {
            body(block.body());
            if (!out.closed()) {
                jump(new Node.Jump(label, List.of(), out.origin()));
            }
        });
        takeBack(merge.mark());
        Set<Integer> changed = new LinkedHashSet<>();
        for (Arrival arrival : merge.arrivals()) {
            changed.addAll(arrival.changed().keySet());
        }
        List<Integer> merged = new ArrayList<>();
        for (int cell : changed) {
            Value agreed = agreed(cell, merge.arrivals());
            if (agreed != null) {
                write(cell, agreed);
                continue;
            }
            merged.add(cell);
            parameters.add(new Temp(cells.get(cell).type()));
            for (Arrival arrival : merge.arrivals()) {
                arrival.arguments().add(brought(cell, arrival));
            }
        }
        List<? extends Value> results = close(label, label.parameters(), body);
        for (int n = 0; n < merged.size(); n++) {
            write(merged.get(n), results.get(label.parameters().size() + n));
        }
    }

    /** Returns the value that every jump brings, if it may be used without a parameter. */
    private @Nullable Value agreed(int cell, List<Arrival> arrivals) {
        Value first = brought(cell, arrivals.getFirst());
        for (Arrival arrival : arrivals) {
            if (!brought(cell, arrival).equals(first) || (arrival.leavesLoop() && first instanceof Temp)) {
                return null;
            }
        }
        return first;
    }

    private Value brought(int cell, Arrival arrival) {
        Value value = arrival.changed().get(cell);
        return value != null ? value : read(cell);
    }

    @Override
    protected void jump(Node.Jump jump) {
        Merge merge = Objects.requireNonNull(merges.get(jump.target()));
        Map<Integer, Value> changed = new LinkedHashMap<>();
        for (int n = merge.mark(); n < journal.size(); n++) {
            int cell = journal.get(n).cell();
            changed.put(cell, read(cell));
        }
        List<Value> arguments = map(jump.arguments());
        merge.arrivals().add(new Arrival(arguments, changed, loopDepth > merge.loopDepth()));
        jumpTo(jump.target(), arguments, jump.origin());
    }

    @Override
    protected void loop(Node.Loop loop) {
        Set<Integer> stored = new LinkedHashSet<>();
        for (Instruction instruction : Nodes.instructions(loop.body())) {
            if (instruction.operation() instanceof Operation.Store && cells.covers(instruction)) {
                stored.add(cells.of(instruction));
            }
        }
        List<Value> initial = map(loop.initial());
        List<Temp> parameters = renew(loop.parameters());
        for (int cell : stored) {
            initial.add(read(cell));
            parameters.add(new Temp(cells.get(cell).type()));
            write(cell, parameters.getLast());
        }
        loopDepth++;
        repeat(loop, parameters, initial, () -> {
            List<Value> next = map(loop.next());
            for (int cell : stored) {
                next.add(read(cell));
            }
            return next;
        });
        loopDepth--;
    }
}
