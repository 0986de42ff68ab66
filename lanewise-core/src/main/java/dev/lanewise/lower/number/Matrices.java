package dev.lanewise.lower.number;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.TypeLayout;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType.MatrixType;

/** Products, transposes, determinants and inverses. A matrix is its columns, one after another. */
public final class Matrices {
    private static final int MAX_ORDER = 4;

    private Matrices() {}

    public static boolean lower(Context context, SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpTranspose -> {
                int rows = matrix(context, in.operand(0)).element().length();
                context.define(in, transposed(context.values(in.operand(0)), rows));
            }
            case SpvOpMatrixTimesVector, SpvOpMatrixTimesMatrix ->
                product(context, in, matrix(context, in.operand(0)).length());
            case SpvOpVectorTimesMatrix ->
                product(context, in, matrix(context, in.operand(1)).element().length());
            case SpvOpOuterProduct -> product(context, in, 1);
            default -> {
                return false;
            }
        }
        return true;
    }

    private static TypeLayout matrix(Context context, int id) {
        TypeLayout matrix = context.layouts().ofValue(id);
        if (!(matrix.type() instanceof MatrixType)) {
            throw context.invalid("needs a matrix");
        }
        return matrix;
    }

    private static Value[] transposed(Value[] matrix, int rows) {
        int columns = matrix.length / rows;
        Value[] result = new Value[rows * columns];
        for (int n = 0; n < result.length; n++) {
            result[n] = matrix[n % columns * rows + n / columns];
        }
        return result;
    }

    /** Multiplies a left side that has {@code inner} columns by a right side that has as many rows. */
    private static void product(Context context, SpirvInstruction in, int inner) {
        Floats floats = Floats.of(context, in, context.resultType(in));
        Value[] left = floats.open(in.operand(0));
        Value[] right = floats.open(in.operand(1));
        int rows = Math.max(1, left.length / inner);
        Value[] result = new Value[context.resultCount(in)];
        for (int n = 0; n < result.length; n++) {
            int row = n % rows;
            int column = n / rows * inner;
            Value sum = floats.mul(left[row], right[column]);
            for (int k = 1; k < inner; k++) {
                sum = floats.mulAdd(left[k * rows + row], right[column + k], sum);
            }
            result[n] = floats.close(sum);
        }
        context.define(in, result);
    }

    public static Value determinant(Floats floats, Value[] matrix) {
        int order = order(floats, matrix);
        return minor(floats, matrix, order, (1 << order) - 1, (1 << order) - 1);
    }

    /** The adjugate over the determinant. The builder shares the minors that recur. */
    public static Value[] inverse(Floats floats, Value[] matrix) {
        int order = order(floats, matrix);
        int all = (1 << order) - 1;
        Value scale = floats.op(Op.FDIV, floats.constant(1), determinant(floats, matrix));
        Value[] result = new Value[matrix.length];
        for (int n = 0; n < result.length; n++) {
            int column = n / order;
            int row = n % order;
            Value cofactor = minor(floats, matrix, order, all ^ (1 << row), all ^ (1 << column));
            result[n] = floats.mul((row + column) % 2 == 0 ? cofactor : floats.op(Op.FNEG, cofactor), scale);
        }
        return result;
    }

    private static int order(Floats floats, Value[] matrix) {
        int order = (int) Math.sqrt(matrix.length);
        if (order * order != matrix.length || order < 2 || order > MAX_ORDER) {
            throw floats.context().invalid("needs a square matrix");
        }
        return order;
    }

    /** Expands the determinant of some columns and rows, given as bit sets, along its first column. */
    private static Value minor(Floats floats, Value[] matrix, int order, int columns, int rows) {
        int column = Integer.numberOfTrailingZeros(columns);
        if (Integer.bitCount(columns) == 1) {
            return matrix[column * order + Integer.numberOfTrailingZeros(rows)];
        }
        Value sum = floats.constant(0);
        int term = 0;
        for (int rest = rows; rest != 0; rest &= rest - 1, term++) {
            int row = Integer.numberOfTrailingZeros(rest);
            Value smaller = minor(floats, matrix, order, columns ^ (1 << column), rows ^ (1 << row));
            Value product = floats.mul(matrix[column * order + row], smaller);
            sum = term == 0 ? product : term % 2 == 0 ? floats.add(sum, product) : floats.sub(sum, product);
        }
        return sum;
    }
}
