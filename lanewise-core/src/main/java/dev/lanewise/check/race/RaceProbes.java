package dev.lanewise.check.race;

import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.check.analysis.Scope;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.AtomicOp;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.List;

/** Puts a probe at every access that has a site, and round every barrier. */
final class RaceProbes extends Rewriter {
    private final MemoryAccesses accesses;
    private final AccessSites sites;
    private boolean worked;
    private boolean serial;

    RaceProbes(MemoryAccesses accesses, AccessSites sites) {
        this.accesses = accesses;
        this.sites = sites;
    }

    /** Returns, after rewriting, whether batches would do next to nothing before they queue for their turn. */
    boolean serial() {
        return serial;
    }

    @Override
    protected void loop(Node.Loop loop) {
        worked = true;
        super.loop(loop);
    }

    @Override
    protected void instruction(Instruction in) {
        AccessSite site = sites.of(in);
        MemoryAccess access = accesses.of(in);
        if (in.operation() instanceof Operation.Barrier barrier) {
            barrier(in, barrier);
        } else if (sites.isSequenced(in)) {
            serial |= !worked;
            out.effect(new RaceProbe.AwaitTurn());
            super.instruction(in);
        } else if (site == null) {
            super.instruction(in);
        } else if (access == null) {
            out.values(
                    new RaceProbe.Sample(site, (ImageOperation.Sampled) in.operation()), List.of(), map(in.operands()));
            super.instruction(in);
        } else {
            serial |= !worked && accesses.onDevice(access);
            access(access, site);
        }
    }

    private void barrier(Instruction in, Operation.Barrier barrier) {
        worked = true;
        boolean matters = sites.matters(in);
        // Lanes arrive apart only in a batch that polling has split.
        boolean together = !sites.synchronization().clocks() && !sites.polls();
        if (matters && !together) {
            out.effect(new RaceProbe.Arrive(barrier));
        }
        super.instruction(in);
        if (matters && Scope.isWorkgroupBarrier(in)) {
            out.effect(new RaceProbe.Depart(barrier, together));
        }
    }

    /** A compare-exchange is probed afterwards, when it is known whether it wrote. */
    private void access(MemoryAccess access, AccessSite site) {
        Instruction in = access.instruction();
        boolean conditional = access.op() == AtomicOp.COMPARE_EXCHANGE && access.writes();
        Probe probe = in.operation() instanceof ImageOperation image
                ? new RaceProbe.TouchTexel(site, image.type(), conditional)
                : new RaceProbe.Touch(site, conditional);
        List<Value> operands = map(site.form() == AccessSite.Form.WRITE ? in.operands() : access.address());
        if (!conditional) {
            out.values(probe, List.of(), operands);
            super.instruction(in);
            return;
        }
        if (accesses.onDevice(access)) {
            out.effect(new RaceProbe.AwaitTurn());
        }
        super.instruction(in);
        operands.add(
                out.op(in.result().type() == Type.I64 ? Op.LEQ : Op.IEQ, map(in.result()), map(access.comparator())));
        out.values(probe, List.of(), operands);
    }
}
