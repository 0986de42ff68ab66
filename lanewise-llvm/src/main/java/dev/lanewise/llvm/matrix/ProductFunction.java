package dev.lanewise.llvm.matrix;

import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;

/** The body of {@code void (ptr a, ptr b, ptr c)}, which adds A * B to C. Rows of B and C are vectors, and A's elements are broadcast. */
final class ProductFunction {
    static final String PARAMETERS = "ptr %a, ptr %b, ptr noalias %c";

    /** So many sums are formed side by side, which keeps two units with a latency of four busy. */
    private static final int CHAINS = 8;

    private ProductFunction() {}

    static void emit(
            FunctionBuilder code, MatrixOperation.MultiplyAdd operation, LlvmType element, int length, int pitch) {
        StagedMatrix a = new StagedMatrix(code, operation.a(), "%a", element, pitch);
        StagedMatrix c = new StagedMatrix(code, operation.c(), "%c", element, pitch);
        int[] byRows = FunctionBuilder.sequence(0, operation.c().count());
        Operand[] right = new StagedMatrix(code, operation.b(), "%b", element, pitch)
                .read(length, FunctionBuilder.sequence(0, operation.b().count()));
        Operand[] sums = c.read(length, byRows);
        int[] left = a.owners();
        int perRow = operation.c().columns() / length;
        int depth = operation.a().columns();
        for (int first = 0; first < sums.length; first += CHAINS) {
            for (int k = 0; k < depth; k++) {
                for (int n = first; n < Math.min(first + CHAINS, sums.length); n++) {
                    Operand factor = code.splat(code.load(element, a.at(left[n / perRow * depth + k])), length);
                    sums[n] = term(code, operation.term(), factor, right[k * perRow + n % perRow], sums[n]);
                }
            }
        }
        c.write(sums, byRows);
    }

    private static Operand term(FunctionBuilder code, MatrixOperation.Term term, Operand a, Operand b, Operand sum) {
        if (term == MatrixOperation.Term.GREATEST) {
            Operand greatest = code.intrinsic("smax", sum, code.intrinsic("smax", a, b));
            return code.select(code.compare("slt", code.binary("or", a, b), 0), sum, greatest);
        }
        return sum.type().isFloat()
                ? code.intrinsic("fma", a, b, sum)
                : code.binary("add", sum, code.binary("mul", a, b));
    }
}
