package dev.lanewise.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Appends nodes to a body. Pure operations are folded as they arrive, and shared with an equal one that dominates, so a
 * result may be a {@link Constant} or an earlier value. After a jump or an exit, whatever is added is dropped.
 */
public final class Builder {
    private record Key(Operation operation, List<Value> operands) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && operation.equals(that.operation) && operands.equals(that.operands);
        }

        @Override
        public int hashCode() {
            return 31 * operation.hashCode() + operands.hashCode();
        }
    }

    private final Map<Key, Temp> available = new HashMap<>();
    private final List<Key> added = new ArrayList<>();
    private List<Node> nodes = new ArrayList<>();
    private Origin origin = Origin.NONE;
    private boolean closed;
    private int size;

    /** Sets the origin of what is added from now on. */
    public void at(Origin place) {
        origin = place;
    }

    public Origin origin() {
        return origin;
    }

    /** Returns the body being built. */
    public List<Node> nodes() {
        return nodes;
    }

    /** Returns whether no lane can get here. */
    public boolean closed() {
        return closed;
    }

    /** Returns how many nodes were added in all, for limits. */
    public int size() {
        return size;
    }

    /**
     * Adds a pure operation.
     *
     * @throws IllegalArgumentException if the operands' types are not the operation's
     */
    public Value op(Op op, Value... operands) {
        List<Type> types = op.operands();
        boolean typed = operands.length == types.size();
        for (int n = 0; typed && n < operands.length; n++) {
            typed = operands[n].type() == types.get(n);
        }
        if (!typed) {
            throw new IllegalArgumentException(op + " takes " + types);
        }
        Value folded = Folding.fold(this, op, operands);
        return folded != null ? folded : value(op, op.result(), operands);
    }

    public Value select(Value condition, Value then, Value otherwise) {
        return op(Op.select(then.type()), condition, then, otherwise);
    }

    /** Adds an operation, other than an {@link Op}, that has one result. */
    public Temp value(Operation operation, Type type, Value... operands) {
        List<Value> list = List.of(operands);
        Key key = operation.effect() == Effect.PURE && !closed ? new Key(operation, list) : null;
        Temp known = key == null ? null : available.get(key);
        if (known != null && known.type() == type) {
            return known;
        }
        Temp result = new Temp(type);
        add(new Instruction(operation, list, List.of(result), origin));
        if (key != null && known == null) {
            available.put(key, result);
            added.add(key);
        }
        return result;
    }

    /** Adds an operation that has no result. */
    public void effect(Operation operation, Value... operands) {
        add(new Instruction(operation, List.of(operands), List.of(), origin));
    }

    /** Adds an operation that has any number of results. */
    public List<Temp> values(Operation operation, List<Type> types, List<Value> operands) {
        List<Temp> results = new ArrayList<>(types.size());
        for (Type type : types) {
            results.add(new Temp(type));
        }
        add(new Instruction(operation, operands, results, origin));
        return results;
    }

    /** Returns what {@code content} adds as a body of its own, for an {@code If}, {@code Block} or {@code Loop}. */
    public List<Node> nested(Runnable content) {
        List<Node> outer = nodes;
        boolean wasClosed = closed;
        int mark = added.size();
        nodes = new ArrayList<>();
        content.run();
        while (added.size() > mark) {
            available.remove(added.removeLast());
        }
        List<Node> inner = nodes;
        nodes = outer;
        closed = wasClosed;
        return inner;
    }

    /** Adds a node as it is. */
    public void add(Node node) {
        if (!closed) {
            nodes.add(node);
            size++;
            closed = !Nodes.continues(node);
        }
    }

    /** Takes back the jump that closed the body. */
    public void reopen() {
        nodes.removeLast();
        closed = false;
    }

    public void branch(Value condition, Runnable then, Runnable otherwise) {
        Origin place = origin;
        add(new Node.If(condition, nested(then), nested(otherwise), place));
    }

    public void block(Label label, Runnable body) {
        add(new Node.Block(label, nested(body)));
    }

    /** Adds a loop without parameters. */
    public void loop(Runnable body) {
        Origin place = origin;
        add(new Node.Loop(List.of(), List.of(), nested(body), List.of(), place));
    }

    public void jump(Label target, Value... arguments) {
        add(new Node.Jump(target, List.of(arguments), origin));
    }

    public void exit() {
        add(new Node.Exit(origin));
    }
}
