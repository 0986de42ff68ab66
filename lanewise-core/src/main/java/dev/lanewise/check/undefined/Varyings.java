package dev.lanewise.check.undefined;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Checker;
import dev.lanewise.check.Fault;
import dev.lanewise.check.analysis.MemoryAccesses;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.View;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Origin;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Port;
import dev.lanewise.opt.Optimizer;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Carries undefined values from a vertex shader to the fragment shader, which reports them only if it uses them. The
 * vertex's output is given a NaN with a payload of our own, which survives clipping and interpolation. The fragment
 * shader takes an input with those bits for undefined, and goes on with zero.
 */
final class Varyings implements Checker.Listener {
    /** It is also what {@link #HALF_POISON} widens to. */
    private static final int POISON = 0x7FCB_4000;

    private static final int HALF_POISON = 0x7E5A;

    /** The varyings that a fragment shader reads, once its dead code is gone. */
    record Read(Set<Port.Slot> slots) {
        static Read of(Lowered fragment) {
            Set<Port.Slot> slots = new HashSet<>();
            for (Instruction in :
                    Nodes.instructions(Optimizer.simplify(fragment.program()).body())) {
                if (in.operation() instanceof Input.Attribute input) {
                    slots.add(Port.Slot.at(input.location(), input.component()));
                }
            }
            return new Read(slots);
        }
    }

    /** The varyings that a vertex shader may leave undefined. */
    record Suspect(Set<Port.Slot> slots) {
        static Suspect of(Lowered vertex) {
            Program program = Optimizer.simplify(vertex.program());
            MemoryAccesses accesses = new MemoryAccesses(program, false);
            OutputWrites writes = new OutputWrites(program);
            Definedness definedness = new Definedness(program, accesses, false, Set.of());
            Set<Port.Slot> slots = new HashSet<>();
            for (Port port : Outputs.ports(vertex)) {
                boolean carried = port.scalar().bits() >= 32
                        || (port.scalar().bits() == 16 && port.scalar().numeric() == Shape.Numeric.FLOAT);
                if (carried
                        && !port.slot().isBuiltIn()
                        && (!writes.isAlwaysWritten(port.memory(), port.word())
                                || definedness.receivesUndefined(port.memory()))) {
                    slots.add(port.slot());
                }
            }
            return new Suspect(slots);
        }
    }

    /** An input that has arrived with the poison in it. */
    private record Arrived(Port.Slot slot) implements UndefinedResult {
        @Override
        public Kind kind() {
            return Kind.UNINITIALIZED;
        }

        @Override
        public Fault explain(CheckedBatch checked, Origin origin, long[] shown) {
            Fault fault = of(checked).faults.get(slot);
            return fault != null
                    ? fault
                    : new Fault(
                            Finding.error(Kind.UNINITIALIZED, origin.location(), "this input is undefined"), List.of());
        }
    }

    /** For each slot, what the first vertex of the draw that left it undefined did. */
    private final Map<Port.Slot, Fault> faults = new HashMap<>();

    static Varyings of(CheckedBatch checked) {
        return checked.stage().checker().state(Varyings.class, Varyings::new);
    }

    /** Marks the suspect inputs of a fragment shader as undefined where they hold the poison. */
    static Program mark(Program fragment, Set<Port.Slot> suspect) {
        return new Rewriter() {
            @Override
            protected void instruction(Instruction in) {
                super.instruction(in);
                if (in.operation() instanceof Input.Attribute input
                        && suspect.contains(Port.Slot.at(input.location(), input.component()))) {
                    Value value = map(in.result());
                    Value bits = value.type() == Type.F32 ? out.op(Op.F_TO_BITS, value) : value;
                    Value poisoned = out.op(
                            Op.IEQ, out.op(Op.IAND, bits, Constant.i32(Integer.MAX_VALUE)), Constant.i32(POISON));
                    UndefinedResult reason = new Arrived(Port.Slot.at(input.location(), input.component()));
                    bind(
                            in.result(),
                            reason.mark(
                                    out,
                                    out.select(poisoned, new Constant(value.type(), 0), value),
                                    poisoned,
                                    List.of()));
                }
            }
        }.rewrite(fragment);
    }

    /** Poisons one lane's output. {@code fault} is asked only for the first of its slot. */
    void poison(Batch batch, Port port, int lane, Supplier<Fault> fault) {
        faults.computeIfAbsent(port.slot(), _ -> fault.get());
        View view = batch.view(port.memory());
        view.storage().setWord(view.place(port.word(), lane), port.scalar().bits() == 16 ? HALF_POISON : POISON);
    }

    @Override
    public void commandEnded() {
        faults.clear();
    }
}
