package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.PTR;
import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.backend.Suspension;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.List;

/** Emits each instruction of a region, or hands it to the class for its kind. */
final class Instructions {
    private final Chunk chunk;
    private final Unit unit;
    private final FunctionBuilder code;
    private final Values values;
    private final Accesses accesses;
    private final SubgroupOperations subgroups;
    private final MatrixOperations matrices;

    Instructions(Chunk chunk, Values values) {
        this.chunk = chunk;
        this.unit = chunk.unit;
        this.code = chunk.code;
        this.values = values;
        this.accesses = new Accesses(chunk, values);
        this.subgroups = new SubgroupOperations(chunk, values);
        this.matrices = new MatrixOperations(chunk, values);
    }

    /** Returns whether sound runs are not expected to take an arm. */
    static boolean isRare(List<Node> arm) {
        for (Node node : arm) {
            if (node instanceof Instruction instruction
                    && instruction.operation() instanceof Operation.External external
                    && external.rare()) {
                return true;
            }
        }
        return false;
    }

    /** Emits one instruction of a list. An access may take along those near it. */
    void emit(List<Node> nodes, int at) {
        Instruction instruction = (Instruction) nodes.get(at);
        if (chunk.analysis.patterns().defines(instruction)) {
            return;
        }
        Operation operation = instruction.operation();
        if (operation instanceof Op op) {
            pure(op, instruction);
        } else if (operation instanceof Operation.Access || operation instanceof Operation.Size) {
            accesses.emit(nodes, at);
        } else if (operation instanceof Subgroup subgroup) {
            subgroups.emit(subgroup, instruction);
        } else if (operation instanceof MatrixOperation matrix) {
            matrices.emit(matrix, nodes, at, subgroups.elected());
        } else if (operation instanceof Derivative derivative) {
            values.define(instruction.result(), subgroups.derivative(derivative, instruction.operand(0)));
        } else if (operation instanceof Operation.Barrier barrier) {
            // Only other workgroups run on other threads.
            if (barrier.memoryScope() != SpvScopeWorkgroup && barrier.memoryScope() != SpvScopeSubgroup) {
                code.statement("fence acq_rel");
            }
        } else if (operation == Operation.Helper.DEMOTE) {
            unit.demotes = true;
            chunk.storeMask(unit.helpers, chunk.masks.or(chunk.loadMask(unit.helpers), chunk.active));
        } else if (operation == Operation.Helper.IS_HELPER) {
            values.define(instruction.result(), chunk.loadMask(unit.helpers));
        } else if (operation instanceof Operation.External external
                && external.rare()
                && instruction.results().isEmpty()) {
            callBack(instruction);
        } else if (!(operation instanceof Input)) {
            throw new UnsupportedOperation(operation);
        }
    }

    private void pure(Op op, Instruction instruction) {
        Value first = instruction.operand(0);
        Value second = instruction.operand(Math.min(1, instruction.operands().size() - 1));
        Value last = instruction.operands().getLast();
        Constant known = second instanceof Constant constant ? constant : null;
        unit.ranges.define(op, instruction);
        if (!chunk.analysis.perLane(instruction.result())) {
            values.define(
                    instruction.result(),
                    chunk.arithmetic.apply(
                            op, values.scalar(first), values.scalar(second), values.scalar(last), known));
            return;
        }
        Operand[] a = values.vectors(first);
        Operand[] b = second.equals(first) ? a : values.vectors(second);
        Operand[] c = last.equals(second) ? b : values.vectors(last);
        values.define(instruction.result(), chunk.each(n -> chunk.arithmetic.apply(op, a[n], b[n], c[n], known)));
    }

    private void callBack(Instruction instruction) {
        List<FrameLayout.Slot> operands = new ArrayList<>();
        for (Value operand : instruction.operands()) {
            boolean perLane = chunk.analysis.perLane(operand);
            Slots.Slot slot = unit.argument(operands.size(), operand.type(), perLane);
            chunk.store(slot, perLane ? values.vectors(operand) : new Operand[] {values.scalar(operand)});
            operands.add(slot.forEngine());
        }
        chunk.storeMask(unit.reported, chunk.active);
        int number = unit.add(new Suspension.External(instruction, operands, List.of()));
        Operand callback = code.load(PTR, code.offset(Unit.FRAME, FrameLayout.CALLBACK));
        Operand failed =
                code.value(I32, "call i32 " + callback.name() + "(ptr %frame, ptr %columns, i32 " + number + ") cold");
        ChunkControl.stopIf(unit, code, code.compare("ne", failed, 0), instruction.origin());
    }
}
