package dev.lanewise.opt;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Drops the instructions and parameters on which no effect and no branch depends. */
final class DeadCode extends Rewriter {
    private final Map<Temp, List<Value>> sources = new HashMap<>();
    private final Set<Temp> live = new HashSet<>();
    private final List<Value> pending = new ArrayList<>();

    private DeadCode() {}

    static Program apply(Program program) {
        DeadCode pass = new DeadCode();
        Nodes.forEach(program.body(), pass::seed);
        pass.mark();
        return pass.rewrite(program);
    }

    private void seed(Node node) {
        if (node instanceof Instruction instruction) {
            if (instruction.operation().effect() == Effect.WRITES) {
                pending.addAll(instruction.operands());
            }
        } else if (node instanceof Node.If branch) {
            pending.add(branch.condition());
        } else if (node instanceof Node.Jump jump) {
            feed(jump.target().parameters(), jump.arguments());
        } else if (node instanceof Node.Loop loop) {
            feed(loop.parameters(), loop.initial());
            feed(loop.parameters(), loop.next());
        }
    }

    private void feed(List<Temp> parameters, List<Value> arguments) {
        for (int n = 0; n < parameters.size(); n++) {
            sources.computeIfAbsent(parameters.get(n), _ -> new ArrayList<>()).add(arguments.get(n));
        }
    }

    private void mark() {
        while (!pending.isEmpty()) {
            if (pending.removeLast() instanceof Temp temp && live.add(temp)) {
                Instruction definition = temp.definition();
                pending.addAll(definition != null ? definition.operands() : sources.getOrDefault(temp, List.of()));
            }
        }
    }

    /** Returns the items that stand where the live parameters do. */
    private <T extends Value> List<T> kept(List<Temp> parameters, List<T> items) {
        List<T> kept = new ArrayList<>();
        for (int n = 0; n < parameters.size(); n++) {
            if (live.contains(parameters.get(n))) {
                kept.add(items.get(n));
            }
        }
        return kept;
    }

    @Override
    protected void instruction(Instruction instruction) {
        boolean needed = instruction.operation().effect() == Effect.WRITES;
        for (int n = 0; !needed && n < instruction.results().size(); n++) {
            needed = live.contains(instruction.results().get(n));
        }
        if (needed) {
            super.instruction(instruction);
        }
    }

    @Override
    protected void block(Node.Block block) {
        List<Temp> kept = kept(block.label().parameters(), block.label().parameters());
        open(block.label(), renew(kept));
        close(block.label(), kept, out.nested(() -> body(block.body())));
    }

    @Override
    protected void jump(Node.Jump jump) {
        jumpTo(jump.target(), map(kept(jump.target().parameters(), jump.arguments())), jump.origin());
    }

    @Override
    protected void loop(Node.Loop loop) {
        List<Temp> all = loop.parameters();
        List<Value> initial = map(kept(all, loop.initial()));
        repeat(loop, renew(kept(all, all)), initial, () -> map(kept(all, loop.next())));
    }
}
