package dev.lanewise.check;

import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.opt.Rewriter;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Puts probes round barriers, and before the branches that may lead some lanes past one. */
final class BarrierProbes extends Rewriter {
    private final Set<Node> forks = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Label> aroundBarrier = new HashSet<>();

    BarrierProbes(Program program) {
        if (holdsBarrier(program.body())) {
            steers(program.body());
        }
    }

    static boolean isWorkgroupBarrier(Node node) {
        return node instanceof Instruction instruction
                && instruction.operation() instanceof Operation.Barrier barrier
                && Reach.of(barrier.executionScope()) >= Reach.WORKGROUP;
    }

    private boolean holdsBarrier(List<Node> body) {
        boolean holds = false;
        for (Node node : body) {
            holds |= switch (node) {
                case Node.If branch -> {
                    boolean then = holdsBarrier(branch.then());
                    yield holdsBarrier(branch.otherwise()) || then;
                }
                case Node.Block block -> holdsBarrier(block.body()) && aroundBarrier.add(block.label());
                case Node.Loop loop -> holdsBarrier(loop.body());
                default -> isWorkgroupBarrier(node);
            };
        }
        return holds;
    }

    /** Returns whether running a body or not can decide whether a lane comes to a barrier. */
    private boolean steers(List<Node> body) {
        boolean steers = false;
        for (Node node : body) {
            steers |= switch (node) {
                case Node.If branch -> {
                    boolean then = steers(branch.then());
                    yield (steers(branch.otherwise()) || then) && forks.add(branch);
                }
                case Node.Block block -> steers(block.body());
                case Node.Loop loop -> steers(loop.body());
                case Node.Jump jump -> aroundBarrier.contains(jump.target());
                case Node.Exit _ -> true;
                case Instruction _ -> isWorkgroupBarrier(node);
            };
        }
        return steers;
    }

    @Override
    protected void branch(Node.If branch) {
        if (forks.contains(branch)) {
            out.at(branch.origin());
            out.effect(new Probe.Fork(), map(branch.condition()));
        }
        super.branch(branch);
    }

    @Override
    protected void instruction(Instruction instruction) {
        if (instruction.operation() instanceof Operation.Barrier barrier) {
            out.effect(new Probe.Arrive(barrier));
        }
        super.instruction(instruction);
        if (isWorkgroupBarrier(instruction)) {
            out.effect(new Probe.Depart());
        }
    }
}
