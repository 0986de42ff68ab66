package dev.lanewise.lower.subgroup;

import static org.lwjgl.util.spvc.Spv.*;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Context;
import dev.lanewise.lower.MatrixTarget;
import dev.lanewise.lower.number.Conversions;
import dev.lanewise.lower.number.Floats;
import dev.lanewise.lower.number.Ints;
import dev.lanewise.spirv.SpirvInstruction;
import dev.lanewise.spirv.SpirvType;
import dev.lanewise.spirv.SpirvType.CooperativeMatrixType;
import dev.lanewise.spirv.SpirvType.IntType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Cooperative matrices. To the other families one is an array of the invocation's own elements, which serves for
 * conversions, element-wise arithmetic and indexing.
 */
public final class CooperativeMatrices {
    private final Context context;
    private final MatrixTarget target;
    private final boolean declared;
    private boolean used;

    public CooperativeMatrices(Context context, MatrixTarget target) {
        this.context = context;
        this.target = target;
        this.declared = context.module().capabilities().contains(SpvCapabilityCooperativeMatrixKHR);
    }

    /** Returns whether what has been lowered depends on the target. */
    public boolean used() {
        return used;
    }

    public boolean observed() {
        return target.observed();
    }

    public MatrixLayout layout(SpirvType type) {
        if (!(type instanceof CooperativeMatrixType matrix)) {
            throw context.invalid("needs a cooperative matrix");
        }
        if (context.constant(matrix.scopeId()) != SpvScopeSubgroup) {
            throw context.unsupported("cooperative matrices of a scope other than Subgroup");
        }
        int rows = context.constant(matrix.rowsId());
        int columns = context.constant(matrix.columnsId());
        int use = context.constant(matrix.useId());
        String size = Integer.toUnsignedString(rows) + " x " + Integer.toUnsignedString(columns);
        if (rows == 0 || columns == 0 || use < 0 || use > SpvCooperativeMatrixUseMatrixAccumulatorKHR) {
            throw context.invalid("uses a cooperative matrix of " + size + " elements for use " + use);
        }
        if (Math.min(rows, columns) < 0 || Math.max(rows, columns) > MatrixLayout.MAX_ORDER) {
            throw context.overLimit("a cooperative matrix of " + size, MatrixLayout.MAX_ORDER + " rows and columns");
        }
        used = true;
        return new MatrixLayout(
                rows, columns, MatrixLayout.Use.values()[use], target.arrangement(), target.subgroupSize());
    }

    /** Lowers what is special to matrices. What goes element by element only gets its note, and is left to its family. */
    public boolean lower(SpirvInstruction in) {
        if (!declared) {
            return false;
        }
        switch (in.opcode()) {
            case SpvOpCooperativeMatrixLengthKHR -> {
                requireCompute();
                length(in);
            }
            case SpvOpCooperativeMatrixLoadKHR -> MatrixAccess.load(context, in);
            case SpvOpCooperativeMatrixStoreKHR -> MatrixAccess.store(context, in);
            case SpvOpCooperativeMatrixMulAddKHR -> multiplyAdd(in);
            default -> {
                return in.typeId() != 0 && context.resultType(in) instanceof CooperativeMatrixType && elementwise(in);
            }
        }
        return true;
    }

    public void length(SpirvInstruction in) {
        context.define(
                in, Constant.i32(layout(context.module().type(in.operand(0))).length()));
    }

    /** Adds the note that precedes an instruction that the whole subgroup must run. */
    public void note(String name, int alignment, Value... uniform) {
        requireCompute();
        context.builder().effect(new Operation.Cooperative(name, alignment), uniform);
    }

    public void noteElement(String matrix) {
        requireCompute();
        context.builder().effect(new Operation.OwnElement(matrix));
    }

    private void requireCompute() {
        if (context.entryPoint().model() != SpvExecutionModelGLCompute) {
            throw context.unsupported("cooperative matrices outside compute shaders");
        }
    }

    private boolean elementwise(SpirvInstruction in) {
        switch (in.opcode()) {
            case SpvOpCompositeConstruct, SpvOpCompositeConstructReplicateEXT ->
                note(
                        "a cooperative matrix's constructor",
                        0,
                        Conversions.toBits(context, context.scalar(in.operand(0))));
            case SpvOpMatrixTimesScalar -> {
                note(
                        "the scaling of a cooperative matrix",
                        0,
                        Conversions.toBits(context, context.scalar(in.operand(1))));
                if (Ints.scalarOf(context.resultType(in)) instanceof IntType) {
                    scaleIntegers(in);
                    return true;
                }
            }
            case SpvOpConvertFToU,
                    SpvOpConvertFToS,
                    SpvOpConvertSToF,
                    SpvOpConvertUToF,
                    SpvOpUConvert,
                    SpvOpSConvert,
                    SpvOpFConvert,
                    SpvOpBitcast -> {
                if (!layout(context.resultType(in))
                        .equals(layout(context.module().typeOf(in.operand(0))))) {
                    throw context.invalid("changes a cooperative matrix's size or use");
                }
                note("the conversion of a cooperative matrix", 0);
            }
            case SpvOpSNegate,
                    SpvOpFNegate,
                    SpvOpIAdd,
                    SpvOpFAdd,
                    SpvOpISub,
                    SpvOpFSub,
                    SpvOpIMul,
                    SpvOpFMul,
                    SpvOpUDiv,
                    SpvOpSDiv,
                    SpvOpFDiv -> note("arithmetic on cooperative matrices", 0);
            default -> {}
        }
        return false;
    }

    private void scaleIntegers(SpirvInstruction in) {
        Ints ints = Ints.of(context, context.resultType(in));
        Value[] values = context.values(in.operand(0)).clone();
        for (int n = 0; n < values.length; n++) {
            values[n] = ints.wrap(ints.op(Op.IMUL, values[n], context.scalar(in.operand(1))));
        }
        context.define(in, values);
    }

    private void multiplyAdd(SpirvInstruction in) {
        MatrixLayout a = layout(context.module().typeOf(in.operand(0)));
        MatrixLayout b = layout(context.module().typeOf(in.operand(1)));
        MatrixLayout c = layout(context.module().typeOf(in.operand(2)));
        if (a.rows() != c.rows()
                || a.columns() != b.rows()
                || b.columns() != c.columns()
                || !c.equals(layout(context.resultType(in)))) {
            throw context.invalid("has matrices whose sizes do not fit");
        }
        note("coopMatMulAdd", 0);
        MatrixOperation.MultiplyAdd operation = new MatrixOperation.MultiplyAdd(a, b, c, MatrixOperation.Term.PRODUCT);
        boolean integer = Ints.scalarOf(context.resultType(in)) instanceof IntType;
        context.define(in, integer ? integerProduct(in, operation) : floatProduct(in, operation));
    }

    /** Sums in at least single precision, and rounds to the result's type once. */
    private Value[] floatProduct(SpirvInstruction in, MatrixOperation.MultiplyAdd operation) {
        Floats floats = Floats.of(context, context.resultType(in));
        List<Value> operands = new ArrayList<>();
        for (int matrix = 0; matrix < 3; matrix++) {
            for (Value value : Floats.ofValue(context, in.operand(matrix)).open(in.operand(matrix))) {
                operands.add(
                        value.type() == floats.type()
                                ? value
                                : context.op(floats.bits() == 64 ? Op.F_TO_D : Op.D_TO_F, value));
            }
        }
        return floats.close(product(operation, operands));
    }

    /** Only the addition of C saturates; an overflow before it is undefined. */
    private Value[] integerProduct(SpirvInstruction in, MatrixOperation.MultiplyAdd operation) {
        Ints ints = Ints.of(context, context.resultType(in));
        int flags = in.operand(3, 0);
        List<Value> operands = new ArrayList<>();
        for (int matrix = 0; matrix < 3; matrix++) {
            boolean signed = (flags & (SpvCooperativeMatrixOperandsMatrixASignedComponentsKHRMask << matrix)) != 0;
            for (Value value : context.values(in.operand(matrix))) {
                operands.add(ints.convert(Ints.ofValue(context, in.operand(matrix)), value, signed));
            }
        }
        boolean saturates = (flags & SpvCooperativeMatrixOperandsSaturatingAccumulationKHRMask) != 0;
        boolean signed = (flags & SpvCooperativeMatrixOperandsMatrixResultSignedComponentsKHRMask) != 0;
        List<Value> addends = operands.subList(operands.size() - operation.c().length(), operands.size());
        List<Value> c = List.copyOf(addends);
        if (saturates) {
            Collections.fill(addends, ints.constant(0));
        }
        Value[] results = product(operation, operands);
        for (int n = 0; n < results.length; n++) {
            results[n] =
                    saturates ? ints.saturatingAdd(c.get(n), ints.wrap(results[n]), signed) : ints.wrap(results[n]);
        }
        return results;
    }

    private Value[] product(MatrixOperation.MultiplyAdd operation, List<Value> operands) {
        context.spend(operands.size());
        List<Type> types =
                Collections.nCopies(operation.c().length(), operands.getFirst().type());
        return context.builder().values(operation, types, operands).toArray(new Value[0]);
    }
}
