package dev.lanewise.engine;

import static org.lwjgl.util.spvc.Spv.SpvScopeSubgroup;
import static org.lwjgl.util.spvc.Spv.SpvScopeWorkgroup;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Input;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Rate;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Rates;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Chooses the action that interprets each instruction. */
final class Actions {
    private final Program program;
    private final Rates rates;
    private final Registers registers;
    private final Map<Long, Integer> patterns = new HashMap<>();
    private final Map<Value, Integer> privateSizes = new HashMap<>();

    Actions(Prepared prepared, Registers registers) {
        this.program = prepared.program();
        this.rates = prepared.rates();
        this.registers = registers;
    }

    int patterns() {
        return patterns.size();
    }

    /** Returns the size of the private memories that are accessed. */
    long privateBytes() {
        long bytes = 0;
        for (int size : privateSizes.values()) {
            bytes += size;
        }
        return bytes;
    }

    Action of(Instruction instruction, int[] operands, int[] results) {
        return switch (instruction.operation()) {
            case Op op -> Arithmetic.action(op, operands, results[0]);
            case Operation.Load load ->
                Loads.action(
                        address(instruction, operands),
                        load.width(),
                        instruction.result().type(),
                        results[0]);
            case Operation.Store store -> Stores.action(address(instruction, operands), store.width(), operands[2]);
            case Operation.Atomic atomic -> new Atomics(atomic, address(instruction, operands), operands, results[0]);
            case Operation.Size _ -> Loads.size(operands[0], results[0]);
            case Subgroup subgroup -> Subgroups.action(subgroup, instruction, operands, results);
            case Operation.Barrier barrier -> fence(barrier);
            case Operation.Helper helper -> helper(helper, results);
            case Operation.External _ ->
                frame -> frame.batch.call(instruction).run(new InRegisters(frame, operands, results));
            case Input _, Operation.Note _, Operation.Undefined _ ->
                throw new IllegalArgumentException(instruction.operation() + " does not outlive preparation");
        };
    }

    private Address address(Instruction access, int[] operands) {
        Memory memory = program.memoryOf(access.operand(0));
        if (memory != null && memory.perInvocation()) {
            privateSizes.put(access.operand(0), memory.size());
        }
        int pattern = -1;
        Value perLane = access.operand(1);
        if (operands[0] < 0 && (perLane.equals(Constant.ZERO) || rates.of(perLane) == Rate.PATTERN)) {
            // All buffers are laid out alike, so they share patterns; other memories each have their own lane offsets.
            boolean ownLayout = memory != null && (memory.perInvocation() || memory.perWorkgroup());
            long layout = ownLayout ? Memory.indexOf(((Constant) access.operand(0)).asInt()) + 1 : 0;
            long key = (layout << 32) | Integer.toUnsignedLong(registers.of(perLane));
            patterns.putIfAbsent(key, patterns.size());
            pattern = Objects.requireNonNull(patterns.get(key));
        }
        return new Address(operands[0], operands[1], operands[operands.length - 1], pattern);
    }

    /** Only other workgroups run on other threads. */
    private static Action fence(Operation.Barrier barrier) {
        boolean local = barrier.memoryScope() == SpvScopeWorkgroup || barrier.memoryScope() == SpvScopeSubgroup;
        return local ? _ -> {} : _ -> VarHandle.fullFence();
    }

    private static Action helper(Operation.Helper helper, int[] results) {
        if (helper == Operation.Helper.DEMOTE) {
            return frame -> frame.batch.demote(frame.active);
        }
        return frame -> Lanes.copy(Type.BOOL, frame.batch.helpers(), frame.vectors[results[0]], frame.batch.lanes());
    }

    private record InRegisters(Frame frame, int[] operands, int[] results) implements Call.Arguments {
        @Override
        public long[] active() {
            return frame.active;
        }

        @Override
        public boolean isUniform(int operand) {
            return operands[operand] < 0;
        }

        @Override
        public long scalar(int operand) {
            return frame.scalar(operands[operand]);
        }

        @Override
        public Object vector(int operand) {
            return frame.vectors[operands[operand]];
        }

        @Override
        public Object result(int result) {
            return frame.vectors[results[result]];
        }
    }
}
