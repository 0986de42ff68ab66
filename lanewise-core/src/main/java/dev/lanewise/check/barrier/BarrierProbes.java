package dev.lanewise.check.barrier;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Label;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.opt.Rewriter;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Puts probes round barriers, and before the branches that may lead some lanes past one. */
final class BarrierProbes extends Rewriter {
    private enum Point implements Probe {
        /** Precedes a branch on operand 0 that may lead lanes round a barrier. */
        FORK,
        ARRIVAL,
        DEPARTURE;

        @Override
        public Extension.Handler handler(CheckedBatch checked, Origin origin) {
            BarrierArrivals barriers = checked.state(BarrierArrivals.class, BarrierArrivals::new);
            return switch (this) {
                case FORK -> call -> barriers.fork(call, origin);
                case ARRIVAL -> barriers.arrival(origin);
                case DEPARTURE -> barriers::depart;
            };
        }
    }

    private final Set<Node> forks = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Label> aroundBarrier = new HashSet<>();

    BarrierProbes(Program program) {
        if (holdsBarrier(program.body())) {
            steers(program.body());
        }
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
                default -> Scope.isWorkgroupBarrier(node);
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
                case Instruction _ -> Scope.isWorkgroupBarrier(node);
            };
        }
        return steers;
    }

    @Override
    protected void branch(Node.If branch) {
        if (forks.contains(branch)) {
            out.at(branch.origin());
            out.effect(Point.FORK, map(branch.condition()));
        }
        super.branch(branch);
    }

    @Override
    protected void instruction(Instruction instruction) {
        if (Scope.isWorkgroupBarrier(instruction)) {
            out.effect(Point.ARRIVAL);
        }
        super.instruction(instruction);
        if (Scope.isWorkgroupBarrier(instruction)) {
            out.effect(Point.DEPARTURE);
        }
    }
}
