package dev.lanewise.matrix;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.FusedMultiplyAdd;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;

/** Multiplies and adds matrices of single-precision floats, which is what all narrower floats come as. */
final class FloatProduct implements Extension.Handler {
    /** This many sums are formed side by side, as each waits for its own last step. */
    private static final int CHAINS = 4;

    private final int size;
    private final int rows;
    private final int columns;
    private final int depth;
    private final Operand a;
    private final Operand b;
    private final Operand c;

    /** A matrix's registers, and one subgroup's elements row by row. */
    private record Operand(int[] elements, float[][] registers, float[] dense) {
        Operand(MatrixLayout layout) {
            this(MatrixExtension.elements(layout), new float[layout.length()][], new float[layout.count()]);
        }
    }

    FloatProduct(MatrixOperation.MultiplyAdd operation) {
        this.size = operation.c().subgroupSize();
        this.rows = operation.c().rows();
        this.columns = operation.c().columns();
        this.depth = operation.a().columns();
        this.a = new Operand(operation.a());
        this.b = new Operand(operation.b());
        this.c = new Operand(operation.c());
    }

    @Override
    public void run(Call call) {
        bind(c, call, bind(b, call, bind(a, call, 0)));
        for (int start = MatrixExtension.nextSubgroup(call, 0);
                start >= 0;
                start = MatrixExtension.nextSubgroup(call, start + size)) {
            collect(a, start);
            collect(b, start);
            collect(c, start);
            for (int row = 0; row < rows; row++) {
                int column = 0;
                for (; column + CHAINS <= columns; column += CHAINS) {
                    sumSeveral(row, column);
                }
                for (; column < columns; column++) {
                    sumOne(row, column);
                }
            }
            for (int n = 0; n < c.registers.length; n++) {
                float[] result = call.floatResult(n);
                for (int lane = 0; lane < size; lane++) {
                    int element = c.elements[n * size + lane];
                    result[start + lane] = c.dense[Math.max(element, ~element)];
                }
            }
        }
    }

    private static int bind(Operand matrix, Call call, int first) {
        for (int n = 0; n < matrix.registers.length; n++) {
            matrix.registers[n] = call.floats(first + n);
        }
        return first + matrix.registers.length;
    }

    private void collect(Operand matrix, int start) {
        for (int n = 0; n < matrix.registers.length; n++) {
            float[] register = matrix.registers[n];
            for (int lane = 0; lane < size; lane++) {
                int element = matrix.elements[n * size + lane];
                if (element >= 0) {
                    matrix.dense[element] = register[start + lane];
                }
            }
        }
    }

    private void sumOne(int row, int column) {
        int at = row * columns + column;
        for (int k = 0; k < depth; k++) {
            c.dense[at] = FusedMultiplyAdd.of(a.dense[row * depth + k], b.dense[k * columns + column], c.dense[at]);
        }
    }

    private void sumSeveral(int row, int column) {
        float[] sums = c.dense;
        float[] right = b.dense;
        int at = row * columns + column;
        float s0 = sums[at];
        float s1 = sums[at + 1];
        float s2 = sums[at + 2];
        float s3 = sums[at + 3];
        for (int k = 0, from = column; k < depth; k++, from += columns) {
            float left = a.dense[row * depth + k];
            s0 = FusedMultiplyAdd.of(left, right[from], s0);
            s1 = FusedMultiplyAdd.of(left, right[from + 1], s1);
            s2 = FusedMultiplyAdd.of(left, right[from + 2], s2);
            s3 = FusedMultiplyAdd.of(left, right[from + 3], s3);
        }
        sums[at] = s0;
        sums[at + 1] = s1;
        sums[at + 2] = s2;
        sums[at + 3] = s3;
    }
}
