package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I8;
import static dev.lanewise.llvm.assembly.LlvmType.PTR;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Memory;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import org.jspecify.annotations.Nullable;

/**
 * The memory that a handle names.
 *
 * @param owned the memory if it is workgroup or private memory that the handle is known to name; it is padded, and no
 *     other thread touches it
 * @param workgroupStride the bytes from one workgroup's copy to the next, or null if all lanes share one
 */
record Descriptor(
        Operand base,
        Operand bytes,
        @Nullable Memory owned,
        @Nullable Operand workgroupStride) {
    static Descriptor of(Chunk chunk, Constant handle) {
        FunctionBuilder code = chunk.code;
        Memory memory = chunk.analysis.program().memoryOf(handle);
        Operand entry = code.offset(Unit.FRAME, chunk.unit.descriptor(handle.asInt()));
        Operand base = code.load(PTR, entry);
        if (memory == null
                || Memory.elementOf(handle.asInt()) != 0
                || !(memory.perWorkgroup() || memory.perInvocation())) {
            return new Descriptor(base, code.load(I32, code.offset(entry, 8)), null, null);
        }
        Operand stride = memory.perWorkgroup() && hasCopies(chunk) ? I32.constant((memory.size() + 3) & ~3) : null;
        return new Descriptor(base, I32.constant(memory.size()), memory, stride);
    }

    /** Looks a handle up in the directory. One that names nothing gets a descriptor of zeros. */
    static Descriptor lookUp(Chunk chunk, Operand handle) {
        FunctionBuilder code = chunk.code;
        chunk.unit.dynamicHandles = true;
        int memories = chunk.analysis.program().memories().size();
        Operand directory = code.load(PTR, code.offset(Unit.FRAME, FrameLayout.DIRECTORY));
        Operand index = code.binary("and", handle, (1 << Memory.ELEMENT_SHIFT) - 1);
        Operand row = entry(code, directory, index, I32.constant(memories));
        Operand element = code.binary("lshr", handle, Memory.ELEMENT_SHIFT);
        Operand entry = entry(code, code.load(PTR, row), element, code.load(I32, code.offset(row, 8)));
        boolean copies =
                hasCopies(chunk) && chunk.analysis.program().memories().stream().anyMatch(Memory::perWorkgroup);
        return new Descriptor(
                code.load(PTR, entry),
                code.load(I32, code.offset(entry, 8)),
                null,
                copies ? code.load(I32, code.offset(entry, 12)) : null);
    }

    private static Operand entry(FunctionBuilder code, Operand table, Operand index, Operand count) {
        Operand address = code.element(table, I8, code.binary("mul", index, FrameLayout.DESCRIPTOR_BYTES));
        return code.select(code.compare("ult", index, count), address, zeros(code));
    }

    /** Returns the address of memory that holds zeros. */
    static Operand zeros(FunctionBuilder code) {
        return code.offset(Unit.FRAME, FrameLayout.ZEROS);
    }

    private static boolean hasCopies(Chunk chunk) {
        BatchShape.Workgroups workgroup = chunk.analysis.shape().workgroup();
        return !workgroup.single() && workgroup.lanes() > 0;
    }

    /** Returns how many elements of this size are in bounds. A last word counts even if it is not whole. */
    Operand limit(FunctionBuilder code, int unit) {
        return unit == 1 ? bytes : code.binary("lshr", code.add(bytes, unit == 4 ? 3 : 0), unit / 2);
    }

    /** Returns where the memory starts for a lane, counted from the chunk's first. */
    Operand baseOf(Chunk chunk, int lane) {
        return baseOf(chunk, I32.constant(lane));
    }

    Operand baseOf(Chunk chunk, Operand lane) {
        if (workgroupStride == null) {
            return base;
        }
        FunctionBuilder code = chunk.code;
        Operand number = code.binary("add", chunk.laneNumber(0), code.resize(lane, I32));
        Operand copy =
                code.binary("udiv", number, chunk.analysis.shape().workgroup().lanes());
        return code.element(base, I8, code.binary("mul", copy, workgroupStride));
    }

    /** Returns the address of an element for each lane of a vector. */
    Operand elements(Chunk chunk, int vector, LlvmType element, Operand indices) {
        FunctionBuilder code = chunk.code;
        if (workgroupStride == null || chunk.analysis.strides().workgroupGroup() == chunk.width) {
            return code.element(baseOf(chunk, vector * chunk.width), element, indices);
        }
        Operand numbers = code.binary(
                "add",
                code.splat(chunk.laneNumber(0), chunk.width),
                I32.elements(FunctionBuilder.sequence(vector * chunk.width, chunk.width)));
        Operand copies =
                code.binary("udiv", numbers, chunk.analysis.shape().workgroup().lanes());
        Operand each = code.splat(code.binary("udiv", workgroupStride, element.bits() / 8), chunk.width);
        return code.element(base, element, code.binary("add", code.binary("mul", copies, each), indices));
    }
}
