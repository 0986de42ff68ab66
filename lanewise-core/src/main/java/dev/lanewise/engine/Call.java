package dev.lanewise.engine;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Type;
import org.jspecify.annotations.Nullable;

/**
 * One execution of an external instruction, as its handler sees it. Arrays have an element per lane of the batch, hold
 * anything in lanes that are off, and are only valid during the call. Operands must not be changed.
 */
public final class Call {
    private final Batch batch;
    private final Instruction instruction;
    private final Extension.Handler handler;
    private final @Nullable Object[] spread;
    private final long[] spreadBits;
    private Frame frame;
    private int[] operands = {};
    private int[] results = {};

    Call(Frame frame, Instruction instruction, Extension.Handler handler) {
        this.batch = frame.batch;
        this.frame = frame;
        this.instruction = instruction;
        this.handler = handler;
        this.spread = new Object[instruction.operands().size()];
        this.spreadBits = new long[spread.length];
    }

    void run(Frame running, int[] operandRegisters, int[] resultRegisters) {
        frame = running;
        operands = operandRegisters;
        results = resultRegisters;
        handler.run(this);
    }

    public Batch batch() {
        return batch;
    }

    /** Returns the lanes that execute the instruction, helpers among them. There is at least one. */
    public long[] active() {
        return frame.active;
    }

    /** Returns whether an operand is known to be the same in all lanes, so that {@link #bits} of any lane will do. */
    public boolean isUniform(int operand) {
        return operands[operand] < 0;
    }

    /** Returns one lane of an operand of any type, in the form of {@link Constant#bits}. */
    public long bits(int operand, int lane) {
        int register = operands[operand];
        return register < 0
                ? frame.scalar(register)
                : Lanes.get(instruction.operand(operand).type(), frame.vectors[register], lane);
    }

    public int[] ints(int operand) {
        return (int[]) lanes(operand);
    }

    public float[] floats(int operand) {
        return (float[]) lanes(operand);
    }

    /** Returns an {@code I64} operand, or a {@code BOOL} one as a mask. */
    public long[] longs(int operand) {
        return (long[]) lanes(operand);
    }

    public double[] doubles(int operand) {
        return (double[]) lanes(operand);
    }

    public int[] intResult(int result) {
        return (int[]) frame.vectors[results[result]];
    }

    public float[] floatResult(int result) {
        return (float[]) frame.vectors[results[result]];
    }

    /** Returns an {@code I64} result, or a {@code BOOL} one as a mask. */
    public long[] longResult(int result) {
        return (long[]) frame.vectors[results[result]];
    }

    /** Sets one lane of a result of any type, from the form of {@link Constant#bits}. */
    public void setResult(int result, int lane, long bits) {
        Lanes.set(instruction.results().get(result).type(), frame.vectors[results[result]], lane, bits);
    }

    private Object lanes(int operand) {
        int register = operands[operand];
        if (register >= 0) {
            return frame.vectors[register];
        }
        Type type = instruction.operand(operand).type();
        Object array = spread[operand];
        if (array == null) {
            array = Lanes.allocate(type, batch.lanes());
            spread[operand] = array;
        }
        if (spreadBits[operand] != frame.scalar(register)) {
            spreadBits[operand] = frame.scalar(register);
            Lanes.fill(type, array, batch.lanes(), spreadBits[operand]);
        }
        return array;
    }
}
