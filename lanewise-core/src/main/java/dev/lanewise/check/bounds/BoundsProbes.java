package dev.lanewise.check.bounds;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.check.analysis.MemoryAccess;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Rewriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** BatchOrder the notes on indices into tests, and tests the buffer accesses that no such note covers. */
final class BoundsProbes extends Rewriter {
    /**
     * Operand 1 is an index and operand 2 the length of {@code name}. With a {@code width}, the array is a buffer's
     * runtime array, and the handle and index of the last access through it follow.
     */
    record BadIndex(String name, int width) implements Probe.Guarded {
        @Override
        public Extension.Handler handler(CheckedBatch checked, Origin origin) {
            return call -> new BoundsReports(checked).index(this, origin, call);
        }
    }

    /** Operands 1 and 2 are the handle and index of an access. */
    record BadAccess(int width) implements Probe.Guarded {
        @Override
        public Extension.Handler handler(CheckedBatch checked, Origin origin) {
            return call -> new BoundsReports(checked).access(this, origin, call);
        }
    }

    private final MemoryAccesses accesses;
    private final boolean robust;
    private final Set<Instruction> proven;
    private final Set<Value> tested = new HashSet<>();

    /** For the note on a runtime array, the last access through it; and all those accesses. */
    private final Map<Instruction, Instruction> notes = new HashMap<>();

    private final Set<Instruction> covered = new HashSet<>();

    BoundsProbes(Program program, boolean robust) {
        this.robust = robust;
        this.accesses = new MemoryAccesses(program, false);
        this.proven = IndexRanges.proven(program);
        Instruction note = null;
        Instruction last = null;
        for (Instruction instruction : Nodes.instructions(program.body())) {
            if (instruction.operation() instanceof Operation.Index && instruction.operand(1) instanceof Temp) {
                note = instruction;
                last = null;
            } else if (note != null
                    && instruction.operation() instanceof Operation.Access
                    && instruction.origin().equals(note.origin())
                    && (last == null || last.operand(0).equals(instruction.operand(0)))) {
                notes.remove(last);
                notes.put(instruction, note);
                covered.add(instruction);
                last = instruction;
            }
        }
    }

    @Override
    protected void instruction(Instruction in) {
        if (in.operation() instanceof Operation.Index index) {
            if (in.operand(1) instanceof Constant && !proven.contains(in)) {
                test(outside(in), new BadIndex(index.name(), 0), in.operands());
            }
            return;
        }
        Instruction note = notes.get(in);
        MemoryAccess access = accesses.of(in);
        if (access != null && !isGuarded(access) && in.operation() instanceof Operation.Access operation) {
            if (note != null && note.operation() instanceof Operation.Index index) {
                List<Value> operands = List.of(note.operand(0), note.operand(1), in.operand(0), in.operand(1));
                test(outside(note), new BadIndex(index.name(), operation.width()), operands);
            } else if (!covered.contains(in) && !accesses.isPrivate(access) && !accesses.isShared(access)) {
                Value outside = BoundsCheck.outside(out, operation, map(in.operand(0)), map(in.operand(1)));
                test(outside, new BadAccess(operation.width()), access.address());
            }
        }
        super.instruction(in);
    }

    /** Robustness covers a descriptor's range, but not the choice of a descriptor from an array. */
    private boolean isGuarded(MemoryAccess access) {
        Memory memory = accesses.memory(access);
        return robust && memory != null && memory.space() instanceof Memory.Buffer buffer && buffer.count() == 1;
    }

    private Value outside(Instruction note) {
        return out.op(Op.ILE_U, map(note.operand(1)), map(note.operand(0)));
    }

    /** The builder gives a test again only where the first one dominates, so the same value needs no second probe. */
    private void test(Value bad, Probe.Guarded probe, List<Value> originals) {
        if (bad.equals(Constant.TRUE) || (bad instanceof Temp && tested.add(bad))) {
            List<Value> operands = map(originals);
            operands.addFirst(bad);
            out.values(probe, List.of(), operands);
        }
    }
}
