package dev.lanewise.engine;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One execution of an external instruction, as its handler sees it. Arrays have an element per lane of the batch, hold
 * anything in lanes that are off, and are only valid during the call. Operands must not be changed.
 */
public final class Call {
    /** Where a tier keeps a call's operands and results. */
    interface Arguments {
        long[] active();

        boolean isUniform(int operand);

        long scalar(int operand);

        Object vector(int operand);

        Object result(int result);
    }

    private final Batch batch;
    private final Instruction instruction;
    private final Extension.Handler handler;
    private final @Nullable Object[] spread;
    private final long[] spreadBits;
    private @Nullable Arguments current;

    Call(Batch batch, Instruction instruction, Extension.Handler handler) {
        this.batch = batch;
        this.instruction = instruction;
        this.handler = handler;
        this.spread = new Object[instruction.operands().size()];
        this.spreadBits = new long[spread.length];
    }

    void run(Arguments arguments) {
        current = arguments;
        handler.run(this);
    }

    private Arguments arguments() {
        return Objects.requireNonNull(current);
    }

    public Batch batch() {
        return batch;
    }

    /** Returns the lanes that execute the instruction, helpers among them. There is at least one. */
    public long[] active() {
        return arguments().active();
    }

    /** Returns whether an operand is known to be the same in all lanes, so that {@link #bits} of any lane will do. */
    public boolean isUniform(int operand) {
        return arguments().isUniform(operand);
    }

    /** Returns one lane of an operand of any type, in the form of {@link Constant#bits}. */
    public long bits(int operand, int lane) {
        return isUniform(operand)
                ? arguments().scalar(operand)
                : Lanes.get(instruction.operand(operand).type(), arguments().vector(operand), lane);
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
        return (int[]) arguments().result(result);
    }

    public float[] floatResult(int result) {
        return (float[]) arguments().result(result);
    }

    /** Returns an {@code I64} result, or a {@code BOOL} one as a mask. */
    public long[] longResult(int result) {
        return (long[]) arguments().result(result);
    }

    /** Sets one lane of a result of any type, from the form of {@link Constant#bits}. */
    public void setResult(int result, int lane, long bits) {
        Lanes.set(instruction.results().get(result).type(), arguments().result(result), lane, bits);
    }

    private Object lanes(int operand) {
        if (!isUniform(operand)) {
            return arguments().vector(operand);
        }
        Type type = instruction.operand(operand).type();
        Object array = spread[operand];
        if (array == null) {
            array = Lanes.allocate(type, batch.lanes());
            spread[operand] = array;
        }
        if (spreadBits[operand] != arguments().scalar(operand)) {
            spreadBits[operand] = arguments().scalar(operand);
            Lanes.fill(type, array, batch.lanes(), spreadBits[operand]);
        }
        return array;
    }
}
