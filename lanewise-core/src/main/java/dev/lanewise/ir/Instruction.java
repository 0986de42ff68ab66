package dev.lanewise.ir;

import java.util.List;

/** Applies an operation in every active lane. Compared by identity. */
public final class Instruction implements Node {
    private final Operation operation;
    private final List<Value> operands;
    private final List<Temp> results;
    private final Origin origin;

    /** Creates the instruction and makes it the definition of its results. */
    public Instruction(Operation operation, List<Value> operands, List<Temp> results, Origin origin) {
        this.operation = operation;
        this.operands = operands;
        this.results = results;
        this.origin = origin;
        for (int n = 0; n < results.size(); n++) {
            results.get(n).define(this);
        }
    }

    public Operation operation() {
        return operation;
    }

    public List<Value> operands() {
        return operands;
    }

    public Value operand(int index) {
        return operands.get(index);
    }

    public List<Temp> results() {
        return results;
    }

    public Temp result() {
        return results.get(0);
    }

    public Origin origin() {
        return origin;
    }
}
