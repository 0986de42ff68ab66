package dev.lanewise.pipeline.emulation;

import static org.lwjgl.util.spvc.Spv.SpvExecutionModeMaximallyReconvergesKHR;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModeSubgroupUniformControlFlowKHR;
import static org.lwjgl.util.spvc.Spv.SpvExecutionModelFragment;

import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.opt.Rewriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps lanes apart for as long as Vulkan allows. Each lane hashes the branches that it takes, and a subgroup operation
 * joins only lanes with the same hash. The hashes start afresh wherever control flow is uniform again: across the
 * workgroup, or across the subgroup under {@code SubgroupUniformControlFlowKHR} and in stages without workgroups.
 */
public final class WeakReconvergence extends Rewriter {
    private static final Subgroup FIRST = new Subgroup.First("subgroupBroadcastFirst");
    private static final Constant MULTIPLIER = Constant.i32(0x9E3779B1);

    private final Constant path;
    private final boolean fragment;
    private final ConvergenceTests.AllHere allHere;

    private WeakReconvergence(Lowered shader) {
        this.path = Constant.i32(shader.program().memories().size());
        this.fragment = shader.stage() == SpvExecutionModelFragment;
        this.allHere = new ConvergenceTests.AllHere(
                !shader.entryPoint().hasMode(SpvExecutionModeSubgroupUniformControlFlowKHR));
    }

    /** Returns whether a shader could tell weak reconvergence from maximal. */
    public static boolean affects(Lowered shader) {
        return !shader.entryPoint().hasMode(SpvExecutionModeMaximallyReconvergesKHR)
                && !shader.program().body().stream()
                        .allMatch(node -> node instanceof Instruction || node instanceof Node.Exit)
                && Nodes.instructions(shader.program().body()).stream().anyMatch(in -> joinsLanes(in.operation()));
    }

    static Lowered apply(Lowered shader) {
        Program program = shader.program();
        List<Memory> memories = new ArrayList<>(program.memories());
        memories.add(new Memory(
                Memory.Simple.PRIVATE, "", new Shape.Scalar(Shape.Numeric.UNSIGNED, 32), 4, program.origin()));
        WeakReconvergence pass = new WeakReconvergence(shader);
        pass.out.at(program.origin());
        pass.setPath(Constant.ZERO);
        return shader.withProgram(
                new Program(memories, pass.rewrite(program).body(), program.workgroup(), program.origin()));
    }

    /** Quads are left together, as derivatives need them to be. */
    private static boolean joinsLanes(Operation operation) {
        return switch (operation) {
            case Subgroup.Shuffle shuffle -> !shuffle.quad();
            case Subgroup.Combine combine -> !combine.quad();
            default -> operation instanceof Subgroup;
        };
    }

    @Override
    protected void instruction(Instruction in) {
        if (joinsLanes(in.operation())) {
            byPath(in);
        } else if (!(in.operation() instanceof Operation.Uniform)) {
            // Those notes would be tested across lanes that no longer run together.
            super.instruction(in);
        }
    }

    /** Runs an operation for the lanes on the first lane's path, until none is left. */
    private void byPath(Instruction in) {
        List<Value> operands = map(in.operands());
        List<Type> types = in.results().stream().map(Temp::type).toList();
        Label done = new Label(renew(in.results()));
        Value own = path();
        out.block(
                done,
                () -> out.loop(() -> {
                    Value joins = out.op(Op.IEQ, own, out.value(FIRST, Type.I32, own));
                    // A helper that takes no part would never come first.
                    Value leaves =
                            fragment ? out.op(Op.BOR, joins, out.value(Operation.Helper.IS_HELPER, Type.BOOL)) : joins;
                    out.branch(
                            leaves,
                            () -> out.jump(
                                    done,
                                    out.values(in.operation(), types, operands).toArray(new Value[0])),
                            () -> {});
                }));
    }

    @Override
    protected void branch(Node.If branch) {
        out.at(branch.origin());
        Value taken = out.select(map(branch.condition()), Constant.i32(1), Constant.i32(2));
        Value mixed = out.op(Op.IMUL, out.op(Op.IADD, path(), taken), MULTIPLIER);
        setPath(out.op(Op.IXOR, mixed, out.op(Op.ISHR_U, mixed, Constant.i32(15))));
        super.branch(branch);
        merge();
    }

    @Override
    protected void block(Node.Block block) {
        super.block(block);
        merge();
    }

    private void merge() {
        setPath(out.select(out.value(allHere, Type.BOOL), Constant.ZERO, path()));
    }

    private Value path() {
        return out.value(new Operation.Load(4, Coherence.PLAIN), Type.I32, path, Constant.ZERO);
    }

    private void setPath(Value hash) {
        out.effect(new Operation.Store(4, Coherence.PLAIN), path, Constant.ZERO, hash);
    }
}
