package dev.lanewise.matrix;

import dev.lanewise.engine.Call;
import dev.lanewise.ir.MatrixLayout;

/** One subgroup's matrix of any type, collected from its lanes row by row, in the form of {@link Constant#bits}. */
final class DenseMatrix {
    private final MatrixLayout layout;
    private final int[] elements;
    private final long[] values;

    DenseMatrix(MatrixLayout layout) {
        this.layout = layout;
        this.elements = MatrixExtension.elements(layout);
        this.values = new long[layout.count()];
    }

    /** Reads the operands from {@code operand} on in the subgroup that starts at lane {@code start}, and returns the next operand. */
    int read(Call call, int operand, int start) {
        int size = layout.subgroupSize();
        for (int n = 0; n < elements.length; n++) {
            if (elements[n] >= 0) {
                values[elements[n]] = call.bits(operand + n / size, start + n % size);
            }
        }
        return operand + layout.length();
    }

    /** Sets the call's results in that subgroup. */
    void write(Call call, int start) {
        int size = layout.subgroupSize();
        for (int n = 0; n < elements.length; n++) {
            call.setResult(n / size, start + n % size, values[Math.max(elements[n], ~elements[n])]);
        }
    }

    long get(int row, int column) {
        return values[row * layout.columns() + column];
    }

    void set(int row, int column, long bits) {
        values[row * layout.columns() + column] = bits;
    }
}
