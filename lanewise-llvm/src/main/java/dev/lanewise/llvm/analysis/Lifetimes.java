package dev.lanewise.llvm.analysis;

import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Part.Move;
import dev.lanewise.opt.Rates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the values that pass from one part to another, and from which part to which. Parts are numbered in order. */
public final class Lifetimes {
    /** A list of nodes in a region. */
    private static final class Scope {
        boolean open = true;
    }

    /** What is known of one value. */
    static final class Lifetime {
        final Temp temp;
        final int start;
        int end;
        boolean stored;
        boolean forEngine;
        boolean outlivesScope;

        @Nullable
        Input input;

        /** Null unless a region defines it. */
        private final @Nullable Scope scope;

        private Lifetime(Temp temp, int start, @Nullable Scope scope) {
            this.temp = temp;
            this.start = start;
            this.end = start;
            this.scope = scope;
        }
    }

    /** An enclosing loop, and the values from before it that it uses. */
    private record Loop(int start, List<Lifetime> used) {}

    private final Rates rates;
    private final Patterns patterns;
    private final Map<Value, Lifetime> lifetimes = new HashMap<>();
    private final List<Lifetime> stored = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private int position;

    Lifetimes(List<Part> prologue, List<Part> body, Rates rates, Patterns patterns) {
        this.rates = rates;
        this.patterns = patterns;
        parts(prologue);
        // The body runs once per batch, so to the prologue it is a loop.
        loop(body, List.of());
    }

    List<Lifetime> stored() {
        return stored;
    }

    /** Returns whether its own region uses a value after the branch or block that defines it. */
    public boolean outlivesScope(Temp temp) {
        return of(temp).outlivesScope;
    }

    /** Returns whether other regions compute a value again, as that is no dearer than fetching it. */
    public boolean isRecomputed(Temp temp) {
        Instruction sum = Nodes.defined(temp, Op.IADD);
        return sum != null
                && rates.of(temp).perLane()
                && !rates.of(temp).perDispatch()
                && rates.of(sum.operand(0)).perDispatch()
                && !rates.of(sum.operand(1)).perLane();
    }

    private Lifetime of(Temp temp) {
        return Objects.requireNonNull(lifetimes.get(temp), "a value is used before its definition");
    }

    private void parts(List<Part> parts) {
        for (Part part : parts) {
            position++;
            switch (part) {
                case Part.Region region -> {
                    nodes(region.nodes(), new Scope());
                    moves(region.moves());
                }
                case Part.UniformMoves uniform -> moves(uniform.moves());
                case Part.Branch branch -> {
                    use(branch.condition());
                    parts(branch.then());
                    parts(branch.otherwise());
                }
                case Part.Block block -> {
                    block.node().label().parameters().forEach(this::store);
                    parts(block.body());
                    block.node().label().parameters().forEach(this::use);
                }
                case Part.Loop loop -> loop(loop.body(), loop.node().parameters());
                case Part.External external -> {
                    for (Temp operand : external.operands()) {
                        use(operand);
                        of(operand).forEngine = true;
                    }
                    for (Temp result : external.instruction().results()) {
                        store(result).forEngine = true;
                    }
                }
                case Part.Goto _, Part.Exit _, Part.Barrier _ -> {}
            }
        }
    }

    private void loop(List<Part> body, List<Temp> parameters) {
        loops.add(new Loop(++position, new ArrayList<>()));
        parts(body);
        parameters.forEach(this::use);
        position++;
        for (Lifetime lifetime : loops.removeLast().used()) {
            lifetime.end = position;
        }
    }

    private void moves(List<Move> moves) {
        for (Move move : moves) {
            use(move.source());
            store(move.target()).end = position;
        }
    }

    private Lifetime store(Temp temp) {
        Lifetime lifetime = lifetimes.computeIfAbsent(temp, _ -> new Lifetime(temp, position, null));
        if (!lifetime.stored) {
            lifetime.stored = true;
            stored.add(lifetime);
        }
        return lifetime;
    }

    private void nodes(List<Node> nodes, Scope scope) {
        for (Node node : nodes) {
            if (node instanceof Instruction instruction && patterns.defines(instruction)) {
                continue;
            }
            switch (node) {
                case Instruction instruction
                when instruction.operation() instanceof Input input -> {
                    Lifetime lifetime = store(instruction.result());
                    lifetime.input = input;
                    lifetime.forEngine = true;
                }
                case Node.If branch -> {
                    use(branch.condition());
                    nested(branch.then(), List.of(), List.of());
                    nested(branch.otherwise(), List.of(), List.of());
                }
                case Node.Block block -> {
                    nested(block.body(), List.of(), List.of());
                    define(block.label().parameters(), scope);
                }
                case Node.Loop loop -> {
                    loop.initial().forEach(this::use);
                    nested(loop.body(), loop.parameters(), loop.next());
                }
                case Instruction _, Node.Jump _, Node.Exit _ -> {
                    Nodes.uses(node).forEach(this::use);
                    define(Nodes.definitions(node), scope);
                }
            }
        }
    }

    private void nested(List<Node> nodes, List<Temp> parameters, List<Value> next) {
        Scope scope = new Scope();
        define(parameters, scope);
        nodes(nodes, scope);
        next.forEach(this::use);
        scope.open = false;
    }

    private void define(List<Temp> temps, Scope scope) {
        for (Temp temp : temps) {
            lifetimes.put(temp, new Lifetime(temp, position, scope));
        }
    }

    private void use(Value value) {
        if (!(value instanceof Temp temp) || patterns.of(temp) != null) {
            return;
        }
        Lifetime lifetime = of(temp);
        Scope scope = lifetime.scope;
        if (scope != null && lifetime.start == position) {
            lifetime.outlivesScope |= !scope.open;
        } else if (isRecomputed(temp)) {
            Objects.requireNonNull(temp.definition()).operands().forEach(this::use);
        } else {
            store(temp).end = position;
            for (Loop loop : loops) {
                if (lifetime.start < loop.start()) {
                    loop.used().add(lifetime);
                    break;
                }
            }
        }
    }
}
