package dev.lanewise.ir;

import dev.lanewise.device.Arrangement;

/**
 * Which lane of a subgroup holds which elements of a cooperative matrix. Every lane holds {@link #length} of them, so
 * where that makes more than the matrix has, some hold copies. The first lane to hold an element <i>owns</i> it.
 *
 * <p>The mapping is written once, as operations: shaders run them, and {@link #elements} folds them.
 */
public record MatrixLayout(int rows, int columns, Use use, Arrangement arrangement, int subgroupSize) {
    /** The most rows, and the most columns. */
    public static final int MAX_ORDER = 128;

    private static final int BLOCK = 8;

    /** A matrix's part in {@code A * B + C}, in the order of SPIR-V's numbers. */
    public enum Use {
        A,
        B,
        ACCUMULATOR
    }

    /** Where an element lies in its matrix, and whether the lane owns it. */
    public record Position(Value row, Value column, Value owned) {}

    public int count() {
        return rows * columns;
    }

    /** Returns how many elements each lane holds. */
    public int length() {
        return Math.ceilDiv(count(), run() * subgroupSize) * run();
    }

    /** Returns how many lanes own elements. Any other holds what the lane this many below it does. */
    public int owners() {
        return Math.min(subgroupSize, Math.ceilDiv(count(), run()));
    }

    /** Returns the position of a lane's element number {@code index}. */
    public Position position(Builder out, Value lane, int index) {
        Value dealt = out.op(
                Op.IADD, times(out, lane, run()), Constant.i32(index / run() * run() * subgroupSize + index % run()));
        Value number = length() * subgroupSize == count() ? dealt : remainder(out, dealt, count());
        Value owned =
                length() * subgroupSize == count() ? Constant.TRUE : out.op(Op.ILT_U, dealt, Constant.i32(count()));
        int lines = transposed() ? columns : rows;
        int width = arrangement == Arrangement.BLOCKS && lineLength() % BLOCK == 0 ? BLOCK : lineLength();
        // Blocks follow each other down the lines, so a strip as wide as one of them is numbered line by line.
        Value line = quotient(out, width == lineLength() ? number : remainder(out, number, lines * width), width);
        Value along = remainder(out, number, width);
        if (width < lineLength()) {
            along = out.op(Op.IADD, along, times(out, quotient(out, number, lines * width), width));
        }
        return transposed() ? new Position(along, line, owned) : new Position(line, along, owned);
    }

    /** Returns, at {@code index * subgroupSize + lane}, that element's {@code row * columns + column}; for a copy, its complement. */
    public int[] elements() {
        Builder folding = new Builder();
        int[] elements = new int[length() * subgroupSize];
        for (int n = 0; n < elements.length; n++) {
            Position at = position(folding, Constant.i32(n % subgroupSize), n / subgroupSize);
            int element = ((Constant) at.row).asInt() * columns + ((Constant) at.column).asInt();
            elements[n] = at.owned.equals(Constant.TRUE) ? element : ~element;
        }
        return elements;
    }

    /** Returns whether elements are numbered down the columns. A line is then a column, and otherwise a row. */
    private boolean transposed() {
        return arrangement == Arrangement.COLUMNS || (arrangement != Arrangement.ROWS && use == Use.B);
    }

    private int lineLength() {
        return transposed() ? rows : columns;
    }

    /** Returns how many consecutive elements a lane is dealt at a time. */
    private int run() {
        return switch (arrangement) {
            case ROWS, COLUMNS -> 1;
            case BLOCKS -> count() >= 2 * subgroupSize && count() % 2 == 0 ? 2 : 1;
            case REPLICATED -> use == Use.ACCUMULATOR ? 1 : lineLength();
        };
    }

    private static Value times(Builder out, Value value, int factor) {
        return out.op(Op.IMUL, value, Constant.i32(factor));
    }

    private static Value quotient(Builder out, Value value, int divisor) {
        return out.op(Op.IDIV_U, value, Constant.i32(divisor));
    }

    private static Value remainder(Builder out, Value value, int divisor) {
        return out.op(Op.IREM_U, value, Constant.i32(divisor));
    }
}
