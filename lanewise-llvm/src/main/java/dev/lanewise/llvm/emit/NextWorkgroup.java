package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I1;
import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;
import static dev.lanewise.llvm.assembly.LlvmType.I8;
import static dev.lanewise.llvm.assembly.LlvmType.PTR;
import static dev.lanewise.llvm.assembly.LlvmType.VOID;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Type;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.Operand;
import java.util.List;

/** Points a batch of one workgroup at the next, so that a run of small workgroups costs one call from Java. */
record NextWorkgroup(Unit unit, FunctionBuilder code) {
    /** Goes to {@code last} if no workgroup remains. */
    void emit(String last) {
        Operand remaining = code.load(I32, header(FrameLayout.REMAINING));
        code.jumpIf(code.compare("eq", remaining, 0), last, Odds.EVEN);
        code.store(code.add(remaining, -1), header(FrameLayout.REMAINING));
        ChunkControl.pollStop(unit, code, unit.analysis.program().origin());
        String moved = code.label();
        Input[] ids = unit.analysis.shape().workgroup().idInputs();
        for (int axis = 0; axis < ids.length; axis++) {
            Slots slots = unit.analysis.slots();
            Slots.Slot id = slots.inputs().computeIfAbsent(ids[axis], _ -> slots.allocate(Slots.Kind.SCALAR, Type.I32));
            Operand next = code.add(Chunk.loadScalar(code, id), 1);
            Chunk.storeScalar(code, id, next);
            if (axis < 2) {
                int bounds = FrameLayout.GRID + 8 * axis;
                code.jumpIf(code.compare("ne", next, code.load(I32, header(bounds + 4))), moved, Odds.EVEN);
                Chunk.storeScalar(code, id, code.load(I32, header(bounds)));
            }
        }
        code.place(moved);
        clearMemories();
    }

    private Operand header(int field) {
        return code.offset(Unit.FRAME, field);
    }

    private void clearMemories() {
        List<Memory> memories = unit.analysis.program().memories();
        for (int handle = 0; handle < memories.size(); handle++) {
            Memory memory = memories.get(handle);
            boolean used = unit.descriptors.containsKey(handle) || (unit.dynamicHandles && memory.perWorkgroup());
            if (used && (memory.perWorkgroup() || memory.perInvocation())) {
                long copies = memory.perWorkgroup() ? 1 : unit.analysis.shape().capacity();
                code.call(
                        VOID,
                        "llvm.memset.p0.i64",
                        code.load(PTR, header(unit.descriptor(handle))),
                        I8.constant(0),
                        I64.constant(copies * ((memory.size() + 3) & ~3)),
                        I1.constant(0));
            }
        }
    }
}
