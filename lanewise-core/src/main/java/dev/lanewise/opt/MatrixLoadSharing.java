package dev.lanewise.opt;

import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loads a cooperative matrix once where straight code loads it several times, as unrolled loops over tiles do. */
final class MatrixLoadSharing extends Rewriter {
    /** The results of the loads since the last write or the last turn of control flow, by operation and operands. */
    private final Map<List<Object>, List<Value>> loaded = new HashMap<>();

    private List<Node> run = List.of();
    private int end;

    private MatrixLoadSharing() {}

    static Program apply(Program program) {
        for (Instruction instruction : Nodes.instructions(program.body())) {
            if (instruction.operation() instanceof MatrixOperation.Load) {
                return new MatrixLoadSharing().rewrite(program);
            }
        }
        return program;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Two bodies with equal nodes are two places.
    protected void instruction(Instruction instruction) {
        if (out.nodes() != run || run.size() != end || instruction.operation().effect() == Effect.WRITES) {
            loaded.clear();
        }
        List<Object> key = instruction.operation() instanceof MatrixOperation.Load
                ? List.of(instruction.operation(), map(instruction.operands()))
                : null;
        List<Value> earlier = key == null ? null : loaded.get(key);
        if (earlier != null) {
            for (int n = 0; n < earlier.size(); n++) {
                bind(instruction.results().get(n), earlier.get(n));
            }
            return;
        }
        super.instruction(instruction);
        if (key != null) {
            loaded.put(key, map(List.<Value>copyOf(instruction.results())));
        }
        run = out.nodes();
        end = run.size();
    }
}
