package dev.lanewise.opt;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Numbers the scalars of those private memories that are only loaded and stored, whole, at constant places. */
final class PrivateScalars {
    /** One scalar of a private memory. */
    record Cell(Memory memory, Type type) {}

    private final Program program;
    private final boolean[] inMemory;
    private final Map<Long, Integer> numbers = new HashMap<>();
    private final Map<Integer, List<Integer>> byMemory = new HashMap<>();
    private final List<Cell> cells = new ArrayList<>();

    PrivateScalars(Program program) {
        this.program = program;
        this.inMemory = new boolean[program.memories().size()];
        for (Instruction instruction : Nodes.instructions(program.body())) {
            if (instruction.operation() instanceof Operation.Access && isPrivate(instruction.operand(0))) {
                inMemory[memoryIndex(instruction)] |= !number(instruction);
            }
        }
        for (Map.Entry<Long, Integer> entry : numbers.entrySet()) {
            if (cells.get(entry.getValue()).type().width() == 8 && numbers.containsKey(entry.getKey() + 1)) {
                inMemory[(int) (entry.getKey() >> 32)] = true;
            }
        }
    }

    private boolean isPrivate(Value handle) {
        Memory memory = program.memoryOf(handle);
        return memory != null && memory.space() == Memory.Simple.PRIVATE;
    }

    /** Gives an access its cell, and returns whether it has one. */
    private boolean number(Instruction access) {
        Memory memory = program.memories().get(memoryIndex(access));
        if (access.operation() instanceof Operation.Atomic || !(access.operand(1) instanceof Constant index)) {
            return false;
        }
        Type type = access.results().isEmpty()
                ? access.operand(2).type()
                : access.result().type();
        if (index.bits() < 0 || 4 * index.bits() + type.width() > memory.size()) {
            return false;
        }
        Integer known = numbers.putIfAbsent(key(access), cells.size());
        if (known != null) {
            return cells.get(known).type() == type;
        }
        byMemory.computeIfAbsent(memoryIndex(access), _ -> new ArrayList<>()).add(cells.size());
        cells.add(new Cell(memory, type));
        return true;
    }

    private static int memoryIndex(Instruction access) {
        return Memory.indexOf(((Constant) access.operand(0)).asInt());
    }

    private static long key(Instruction access) {
        return ((long) memoryIndex(access) << 32) | ((Constant) access.operand(1)).bits();
    }

    /** Returns whether an instruction names a memory that becomes values. */
    boolean covers(Instruction instruction) {
        return (instruction.operation() instanceof Operation.Access
                        || instruction.operation() instanceof Operation.Declare)
                && isPrivate(instruction.operand(0))
                && !inMemory[memoryIndex(instruction)];
    }

    /** Returns the cell of an access that is {@linkplain #covers covered}. */
    int of(Instruction access) {
        return Objects.requireNonNull(numbers.get(key(access)));
    }

    /** Returns the cells of the memory that a covered instruction names. */
    List<Integer> allOf(Instruction instruction) {
        return byMemory.getOrDefault(memoryIndex(instruction), List.of());
    }

    /** Returns whether any memory can become values. */
    boolean any() {
        for (int memory : byMemory.keySet()) {
            if (!inMemory[memory]) {
                return true;
            }
        }
        return false;
    }

    Cell get(int cell) {
        return cells.get(cell);
    }

    int count() {
        return cells.size();
    }
}
