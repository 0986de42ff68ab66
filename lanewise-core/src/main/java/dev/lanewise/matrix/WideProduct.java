package dev.lanewise.matrix;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Type;

/** Multiplies and adds matrices of integers or doubles. */
final class WideProduct implements Extension.Handler {
    private final MatrixOperation.MultiplyAdd operation;
    private final Type type;
    private final DenseMatrix a;
    private final DenseMatrix b;
    private final DenseMatrix c;

    WideProduct(MatrixOperation.MultiplyAdd operation, Type type) {
        this.operation = operation;
        this.type = type;
        this.a = new DenseMatrix(operation.a());
        this.b = new DenseMatrix(operation.b());
        this.c = new DenseMatrix(operation.c());
    }

    @Override
    public void run(Call call) {
        int size = operation.c().subgroupSize();
        for (int start = MatrixExtension.nextSubgroup(call, 0);
                start >= 0;
                start = MatrixExtension.nextSubgroup(call, start + size)) {
            c.read(call, b.read(call, a.read(call, 0, start), start), start);
            for (int row = 0; row < operation.c().rows(); row++) {
                for (int column = 0; column < operation.c().columns(); column++) {
                    c.set(row, column, element(row, column));
                }
            }
            c.write(call, start);
        }
    }

    /** Wrapping in 64 bits leaves the right low word too. */
    private long element(int row, int column) {
        long sum = c.get(row, column);
        for (int k = 0; k < operation.a().columns(); k++) {
            long x = a.get(row, k);
            long y = b.get(k, column);
            if (operation.term() == MatrixOperation.Term.GREATEST) {
                sum = (x | y) < 0 ? sum : Math.max(sum, Math.max(x, y));
            } else {
                sum = type == Type.F64 ? Op.DFMA.apply(x, y, sum) : sum + x * y;
            }
        }
        return sum;
    }
}
