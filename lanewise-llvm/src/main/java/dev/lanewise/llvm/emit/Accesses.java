package dev.lanewise.llvm.emit;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Groups the instructions that name a memory, finds that memory, and hands them on. */
final class Accesses {
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Values values;
    private final Set<Instruction> grouped = new HashSet<>();

    /** Groups of stores, by their last members. */
    private final Map<Instruction, AccessGroup> pending = new HashMap<>();

    Accesses(Chunk chunk, Values values) {
        this.chunk = chunk;
        this.code = chunk.code;
        this.values = values;
    }

    void emit(List<Node> nodes, int at) {
        Instruction instruction = (Instruction) nodes.get(at);
        if (!grouped.contains(instruction)) {
            AccessGroup group =
                    mayGroup(instruction) ? AccessGroup.at(nodes, at, grouped) : AccessGroup.of(instruction);
            grouped.addAll(group.members());
            pending.put(instruction.results().isEmpty() ? group.members().getLast() : instruction, group);
        }
        AccessGroup group = pending.remove(instruction);
        if (group == null) {
            return;
        }
        Value handle = instruction.operand(0);
        List<Operand[]> results = handle instanceof Constant constant
                ? access(group, Descriptor.of(chunk, constant))
                : chunk.analysis.perLane(handle)
                        ? forEachHandle(group, handle)
                        : access(group, Descriptor.lookUp(chunk, values.scalar(handle)));
        for (int n = 0; n < results.size(); n++) {
            Temp result = group.members().get(n).result();
            values.define(result, results.get(n));
            if (instruction.operation() instanceof Operation.Load load && load.width() < 4) {
                chunk.unit.ranges.defineNarrow(result, load.width());
            }
        }
    }

    private boolean mayGroup(Instruction instruction) {
        Memory memory = chunk.analysis.program().memoryOf(instruction.operand(0));
        return instruction.operation() instanceof Operation.Access
                && chunk.analysis.perLane(instruction.operand(1))
                && (memory == null || !memory.perInvocation())
                && chunk.analysis.strides().of(instruction.operand(1)).equalGroup() < chunk.width;
    }

    /** Returns each member's result. */
    private List<Operand[]> access(AccessGroup group, Descriptor memory) {
        Instruction first = group.first();
        if (first.operation() instanceof Operation.Size) {
            Operand[] size = chunk.analysis.perLane(first.result())
                    ? chunk.same(code.splat(memory.bytes(), chunk.width))
                    : new Operand[] {memory.bytes()};
            return List.<Operand[]>of(size);
        }
        Addresses addresses = new Addresses(chunk, values, group, memory);
        if (memory.owned() != null && memory.owned().perInvocation()) {
            return new PrivateAccess(addresses, memory.owned()).emit();
        }
        if (first.operation() instanceof Operation.Atomic atomic) {
            return List.<Operand[]>of(new AtomicAccess(addresses, atomic).emit());
        }
        if (first.operation() instanceof Operation.Load) {
            return new Loads(addresses).emit();
        }
        new Stores(addresses).emit();
        return List.of();
    }

    /** Takes the lowest lane that is left, with all that have its handle, until none is. */
    private List<Operand[]> forEachHandle(AccessGroup group, Value handle) {
        Operand[] entered = chunk.active;
        Operand[] handles = values.vectors(handle);
        Variable spilt = chunk.spill(handles);
        Variable[] left = chunk.variables(entered);
        List<Variable[]> results = new ArrayList<>();
        for (Instruction member : group.members()) {
            for (Temp result : member.results()) {
                results.add(chunk.variables(
                        chunk.same(chunk.vectorType(result.type()).constant(0))));
            }
        }
        String head = code.label();
        code.place(head);
        Operand[] lanes = chunk.get(left);
        Operand chosen = chunk.element(spilt, chunk.lowestLane(chunk.masks.bits(lanes)));
        Operand splat = code.splat(chosen, chunk.width);
        Operand[] served =
                chunk.masks.and(lanes, chunk.each(n -> chunk.masks.of(code.compare("eq", handles[n], splat))));
        chunk.active = served;
        List<Operand[]> fresh = access(group, Descriptor.lookUp(chunk, chosen));
        List<Operand[]> merged = new ArrayList<>();
        for (int n = 0; n < fresh.size(); n++) {
            merged.add(chunk.blend(served, fresh.get(n), chunk.get(results.get(n))));
            chunk.set(results.get(n), merged.getLast());
        }
        Operand[] rest = chunk.masks.without(lanes, served);
        chunk.set(left, rest);
        code.jumpIf(chunk.masks.any(rest), head, Odds.EVEN);
        chunk.active = entered;
        return merged;
    }
}
