package dev.lanewise.check.footprint;

import dev.lanewise.check.DeferringRewriter;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Adds the probes that trace accesses. Each return to Java costs, so those of a straight run of instructions are one
 * probe at its end, and the parts of a vector or a structure one site in it.
 */
class TouchProbes extends DeferringRewriter {
    /** More would keep too many values alive. */
    private static final int MOST_PENDING = 16;

    private record Base(Value handle, Value index, boolean writes, int unit, Location line) {}

    final Program program;
    final MemoryAccesses accesses;
    private final Predicate<Variable> tracesReads;

    /** The constant offsets from each base that have been touched. */
    private final Map<Base, SortedSet<Integer>> pending = new LinkedHashMap<>();

    TouchProbes(Program program, Predicate<Variable> tracesReads) {
        this.program = program;
        this.accesses = new MemoryAccesses(program, false);
        this.tracesReads = tracesReads;
    }

    final Program apply() {
        return rewriteAll(program);
    }

    @Override
    protected void instruction(Instruction in) {
        if (in.operation() == Operation.Helper.DEMOTE) {
            flush();
        }
        Variable variable = Variable.of(in, program, accesses);
        if (variable != null) {
            MemoryAccess access = accesses.of(in);
            if (Touches.reads(access) && tracesReads.test(variable)) {
                trace(in, false);
            }
            if (access != null && access.writes()) {
                trace(in, true);
            }
        }
        super.instruction(in);
    }

    final void trace(Instruction in, boolean writes) {
        if (in.operation() instanceof ImageOperation operation) {
            out.values(new TexelTouch(operation, writes), List.of(), map(in.operands()));
        } else if (in.operation() instanceof Operation.Access access) {
            if (pending.size() == MOST_PENDING) {
                flush();
            }
            Value index = map(in.operand(1));
            int offset = 0;
            for (Instruction sum = Nodes.defined(index, Op.IADD);
                    sum != null && sum.operand(1) instanceof Constant constant;
                    sum = Nodes.defined(index, Op.IADD)) {
                offset += constant.asInt();
                index = sum.operand(0);
            }
            if (index instanceof Constant constant) {
                offset += constant.asInt();
                index = Constant.ZERO;
            }
            Base base = new Base(
                    map(in.operand(0)),
                    index,
                    writes,
                    access.unit(),
                    in.origin().location());
            for (int n = 0; n < access.width() / access.unit(); n++) {
                pending.computeIfAbsent(base, _ -> new TreeSet<>()).add(offset + n);
            }
        }
    }

    @Override
    protected final void flush() {
        List<Touches.Site> sites = new ArrayList<>();
        List<Value> operands = new ArrayList<>();
        pending.forEach((base, offsets) -> {
            for (int first : offsets) {
                if (first == offsets.first() || !offsets.contains(first - 1)) {
                    int count = 1;
                    while (offsets.contains(first + count)) {
                        count++;
                    }
                    sites.add(new Touches.Site(base.writes(), base.unit(), first, count, base.line()));
                    operands.addAll(List.of(base.handle(), base.index()));
                }
            }
        });
        pending.clear();
        if (!sites.isEmpty()) {
            out.values(new Touches(sites), List.of(), operands);
        }
    }
}
