package dev.lanewise.opt;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs short inner loops several iterations at a time, so that what they carry stays in the CPU's registers between
 * them. A strip has no exits of its own: lanes that would leave during it go back to its start instead, and finish in
 * a copy of the plain loop. That needs a body without effects.
 */
final class Strips extends Rewriter {
    private static final int ITERATIONS = 4;

    /** The iterations of a long strip, in which lanes that each walk along a row use up a cache line. */
    private static final int LONG_ITERATIONS = 16;

    /** The most per-lane instructions in a body that also gets a long strip. */
    private static final int LONGEST_FOR_LONG = 5;

    /** The most per-lane instructions in a body. Longer ones gain little, and a strip should be one kernel. */
    private static final int LONGEST = 22;

    private final Rates rates;

    private Strips(Rates rates) {
        this.rates = rates;
    }

    /** Returns null if no loop qualifies. */
    static @Nullable Program apply(Program program, Rates rates) {
        Strips pass = new Strips(rates);
        boolean[] any = {false};
        Nodes.forEach(program.body(), node -> any[0] |= node instanceof Node.Loop loop && pass.longestStrip(loop) > 1);
        return any[0] ? pass.rewrite(program) : null;
    }

    /** Returns 1 for none. Lanes that leave at different times waste part of a strip, so such a loop must be cheap arithmetic. */
    private int longestStrip(Node.Loop loop) {
        boolean loads = false;
        int length = 0;
        boolean costly = false;
        boolean divergent = false;
        for (Node node : loop.body()) {
            if (node instanceof Node.If exit
                    && exit.otherwise().isEmpty()
                    && !Nodes.continues(exit.then())
                    && isPlain(exit.then())) {
                divergent |= rates.of(exit.condition()).perLane();
            } else if (node instanceof Instruction instruction && isSpeculable(instruction.operation())) {
                Operation operation = instruction.operation();
                length += rates.of(instruction.result()).perLane() ? 1 : 0;
                costly |= !(operation instanceof Op op) || Division.applies(op);
                loads |= operation instanceof Operation.Load
                        && rates.of(instruction.result()).perLane();
            } else {
                return 1;
            }
        }
        if (length == 0 || length > LONGEST || (divergent && costly)) {
            return 1;
        }
        return loads && length <= LONGEST_FOR_LONG ? LONG_ITERATIONS : ITERATIONS;
    }

    /** Lanes run an exit later than they would have, with other company; only pure work cannot tell. */
    private static boolean isPlain(List<Node> exit) {
        for (Node node : exit) {
            if (!(node instanceof Node.Jump)
                    && !(node instanceof Instruction instruction && instruction.operation() instanceof Op)) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSpeculable(Operation operation) {
        return operation instanceof Op
                || operation instanceof Input
                || (operation instanceof Operation.Load load
                        && load.coherence().scope() == Coherence.NO_SCOPE
                        && !load.coherence().isVolatile());
    }

    @Override
    protected void loop(Node.Loop loop) {
        List<Value> values = map(loop.initial());
        for (int iterations = longestStrip(loop); iterations > 1; iterations /= ITERATIONS) {
            values = strips(loop, iterations, values);
        }
        repeat(loop, renew(loop.parameters()), values, () -> map(loop.next()));
    }

    /** Adds a loop of strips, and returns the values with which lanes leave it. */
    private List<Value> strips(Node.Loop loop, int iterations, List<Value> initial) {
        Label rest = new Label(renew(loop.parameters()));
        List<Temp> parameters = renew(loop.parameters());
        List<Value> next = new ArrayList<>();
        List<Node> body = out.nested(() -> {
            // Uniform exits are decided first, so that a strip never reads past the end of what the loop would.
            strip(loop, iterations, parameters, false, rest);
            next.addAll(strip(loop, iterations, parameters, true, rest));
        });
        out.add(new Node.Block(rest, List.of(new Node.Loop(parameters, initial, body, next, loop.origin()))));
        return new ArrayList<>(rest.parameters());
    }

    /** Adds a strip, whole or only its uniform part, and the jump of the lanes that would leave. Returns its last values. */
    private List<Value> strip(Node.Loop loop, int iterations, List<Temp> parameters, boolean perLane, Label rest) {
        List<Value> values = new ArrayList<>(parameters);
        Value leaves = Constant.FALSE;
        for (int iteration = 0; iteration < iterations; iteration++) {
            for (int n = 0; n < values.size(); n++) {
                bind(loop.parameters().get(n), values.get(n));
            }
            for (Node node : loop.body()) {
                if (node instanceof Instruction instruction
                        && (perLane || !rates.of(instruction.result()).perLane())) {
                    body(List.of(instruction));
                } else if (node instanceof Node.If exit
                        && rates.of(exit.condition()).perLane() == perLane) {
                    leaves = out.op(Op.BOR, leaves, map(exit.condition()));
                }
            }
            for (int n = 0; n < values.size(); n++) {
                if (perLane || !rates.of(loop.parameters().get(n)).perLane()) {
                    values.set(n, map(loop.next().get(n)));
                }
            }
        }
        out.at(loop.origin());
        out.branch(leaves, () -> out.jump(rest, parameters.toArray(new Value[0])), () -> {});
        return values;
    }
}
