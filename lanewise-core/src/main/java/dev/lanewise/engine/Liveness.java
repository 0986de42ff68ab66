package dev.lanewise.engine;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Finds, for each value, the last node that needs it. Nodes are numbered in program order; a loop also where it ends. */
final class Liveness {
    private final Map<Temp, Integer> definedAt = new HashMap<>();
    private final Map<Temp, Integer> lastUse = new HashMap<>();

    /** For each enclosing loop, outermost first: where it starts, and the outer values that it reads. */
    private final List<Integer> loopStarts = new ArrayList<>();

    private final List<Set<Temp>> loopReads = new ArrayList<>();
    private int position;

    Liveness(Prepared prepared) {
        visit(prepared.prologue());
        // The body runs once per batch, so to the prologue it is a loop.
        enterLoop();
        visit(prepared.program().body());
        leaveLoop();
    }

    int lastUse(Temp temp) {
        return Objects.requireNonNull(lastUse.get(temp));
    }

    int definedAt(Temp temp) {
        return Objects.requireNonNull(definedAt.get(temp), "a value is used before its definition");
    }

    private void visit(List<Node> body) {
        for (Node node : body) {
            position++;
            switch (node) {
                case Instruction instruction -> {
                    use(instruction.operands());
                    define(instruction.results());
                }
                case Node.If branch -> {
                    use(List.of(branch.condition()));
                    visit(branch.then());
                    visit(branch.otherwise());
                }
                case Node.Block block -> {
                    define(block.label().parameters());
                    visit(block.body());
                    use(block.label().parameters());
                }
                case Node.Loop loop -> {
                    use(loop.initial());
                    define(loop.parameters());
                    enterLoop();
                    visit(loop.body());
                    position++;
                    use(loop.next());
                    use(loop.parameters());
                    leaveLoop();
                }
                case Node.Jump jump -> use(jump.arguments());
                case Node.Exit _ -> {}
            }
        }
    }

    private void enterLoop() {
        loopStarts.add(position);
        loopReads.add(new HashSet<>());
    }

    private void leaveLoop() {
        loopStarts.removeLast();
        for (Temp temp : loopReads.removeLast()) {
            lastUse.put(temp, loopStarts.isEmpty() ? Integer.MAX_VALUE : position);
        }
    }

    private void define(List<Temp> temps) {
        for (int n = 0; n < temps.size(); n++) {
            definedAt.put(temps.get(n), position);
            lastUse.put(temps.get(n), position);
        }
    }

    private void use(List<? extends Value> values) {
        for (int n = 0; n < values.size(); n++) {
            if (values.get(n) instanceof Temp temp) {
                lastUse.put(temp, position);
                int defined = definedAt(temp);
                for (int loop = 0; loop < loopStarts.size(); loop++) {
                    if (defined <= loopStarts.get(loop)) {
                        loopReads.get(loop).add(temp);
                        break;
                    }
                }
            }
        }
    }
}
