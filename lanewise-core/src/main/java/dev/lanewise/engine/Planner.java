package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.engine.Control.Place;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Polling;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Flattens a program's tree into steps. */
final class Planner {
    /** The end of a block. {@code level} is the mask in which lanes wait there, or -1 if they all arrive at once. */
    private record End(Place place, int level) {}

    private static final int TYPICAL_TRIPS = 32;

    private final List<Step> steps = new ArrayList<>();
    private final Polling waits;
    private final Rates rates;
    private final Registers registers;
    private final Actions actions;
    private final Map<Label, End> ends = new HashMap<>();
    private final List<Action> run = new ArrayList<>();
    private int depth;
    private int loops;
    private long operations;
    private boolean polls;
    private int level;
    private boolean polling;

    private Planner(Prepared prepared) {
        this.waits = new Polling(prepared.program());
        this.rates = prepared.rates();
        this.registers = new Registers(prepared);
        this.actions = new Actions(prepared, registers);
    }

    static Steps plan(Prepared prepared) {
        Planner planner = new Planner(prepared);
        Place done = new Place();
        planner.body(prepared.prologue(), done);
        planner.add(new Control.Goto(done));
        int entry = planner.steps.size();
        planner.operations = 0;
        planner.body(prepared.program().body(), done);
        planner.add(new Control.Goto(done));
        Registers registers = planner.registers;
        return new Steps(
                planner.steps.toArray(new Step[0]),
                entry,
                registers.vectorTypes(),
                registers.scalars(),
                registers.inputs(),
                planner.depth,
                planner.actions.patterns(),
                planner.polls,
                4L * registers.vectorTypes().size() + planner.actions.privateBytes(),
                planner.operations);
    }

    private void body(List<Node> nodes, Place idle) {
        for (Node node : nodes) {
            registers.advance();
            switch (node) {
                case Instruction instruction -> instruction(instruction);
                case Node.If branch when rates.of(branch.condition()).perLane() -> split(branch, idle);
                case Node.If branch -> branch(branch, idle);
                case Node.Block block -> block(block, idle);
                case Node.Loop loop -> loop(loop, idle);
                case Node.Jump jump -> jump(jump, idle);
                case Node.Exit _ -> add(new Control.Leave(-1, idle));
            }
        }
    }

    private void instruction(Instruction instruction) {
        if (instruction.operation() instanceof Input input) {
            registers.input(input, instruction.result());
            return;
        }
        operations += loops > 0 ? TYPICAL_TRIPS : 1;
        run.add(actions.of(instruction, registers.of(instruction.operands()), registers.define(instruction.results())));
        if (instruction.operation() instanceof Operation.Barrier barrier
                && barrier.executionScope() == SpvScopeWorkgroup) {
            add(new Control.Barrier());
        }
    }

    private void branch(Node.If branch, Place idle) {
        Place otherwise = new Place();
        Place end = new Place();
        add(new Control.Branch(registers.of(branch.condition()), otherwise));
        body(branch.then(), idle);
        if (!branch.otherwise().isEmpty()) {
            add(new Control.Goto(end));
        }
        mark(otherwise);
        body(branch.otherwise(), idle);
        mark(end);
    }

    private void split(Node.If branch, Place idle) {
        int mask = enter();
        Place untaken = new Place();
        Place swap = new Place();
        Place join = new Place();
        add(new Control.Split(registers.of(branch.condition()), mask, untaken));
        body(branch.then(), swap);
        mark(swap);
        if (!branch.otherwise().isEmpty()) {
            add(new Control.Swap(mask, join));
            mark(untaken);
            body(branch.otherwise(), join);
            mark(join);
        }
        add(new Control.Join(mask, idle));
        if (branch.otherwise().isEmpty()) {
            mark(untaken);
        }
        level--;
    }

    private void block(Node.Block block, Place idle) {
        boolean divergent = rates.divergent(block.label());
        End end = new End(new Place(), divergent ? enter() : -1);
        ends.put(block.label(), end);
        registers.define(block.label().parameters());
        body(block.body(), divergent ? end.place() : idle);
        mark(end.place());
        if (divergent) {
            add(new Control.Join(end.level(), idle));
            level--;
        }
    }

    private void jump(Node.Jump jump, Place idle) {
        End end = Objects.requireNonNull(ends.get(jump.target()));
        move(jump.arguments(), registers.of(jump.target().parameters()), end.level() >= 0);
        add(end.level() >= 0 ? new Control.Leave(end.level(), idle) : new Control.Goto(end.place()));
    }

    private void loop(Node.Loop loop, Place idle) {
        int start = registers.position();
        int[] parameters = registers.define(loop.parameters());
        move(loop.initial(), parameters, false);
        Place head = new Place();
        mark(head);
        boolean outer = polling;
        polling = outer || waits.polls(loop);
        polls |= polling;
        loops++;
        body(loop.body(), idle);
        loops--;
        registers.advance();
        int[] swaps = swaps(parameters, ownedNext(loop, parameters, start));
        add(new Control.Repeat(swaps, head.pc, idle, polling, loop.origin()));
        polling = outer;
    }

    /** Returns distinct registers with the next values, which the loop may give away; the others are copied first. */
    private int[] ownedNext(Node.Loop loop, int[] parameters, int start) {
        int[] next = registers.of(loop.next());
        Set<Integer> taken = new HashSet<>();
        for (int n = 0; n < next.length; n++) {
            Value value = loop.next().get(n);
            boolean owned = value instanceof Temp temp && registers.liveness().definedAt(temp) >= start;
            if (!owned || (next[n] >= 0) != (parameters[n] >= 0) || !taken.add(next[n])) {
                next[n] = registers.scratch(value.type(), parameters[n] >= 0);
                move(List.of(value), new int[] {next[n]}, false);
            }
        }
        return next;
    }

    private static int[] swaps(int[] parameters, int[] next) {
        int[] swaps = new int[2 * next.length];
        int count = 0;
        for (int n = 0; n < next.length; n++) {
            if (next[n] != parameters[n]) {
                swaps[count++] = parameters[n];
                swaps[count++] = next[n];
                for (int later = n + 1; later < next.length; later++) {
                    next[later] = next[later] == parameters[n] ? next[n] : next[later];
                }
            }
        }
        return Arrays.copyOf(swaps, count);
    }

    private void move(List<Value> values, int[] targets, boolean masked) {
        for (int n = 0; n < targets.length; n++) {
            run.add(new Move(values.get(n).type(), registers.of(values.get(n)), targets[n], masked));
        }
    }

    private int enter() {
        depth = Math.max(depth, level + 1);
        return level++;
    }

    private void add(Step step) {
        endBasicBlock();
        steps.add(step);
    }

    private void mark(Place place) {
        endBasicBlock();
        place.pc = steps.size();
    }

    private void endBasicBlock() {
        if (!run.isEmpty()) {
            steps.add(new BasicBlock(run.toArray(new Action[0])));
            run.clear();
        }
    }
}
