package dev.lanewise.llvm.matrix;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;
import static dev.lanewise.llvm.assembly.LlvmType.PTR;

import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The body of a function that loads or stores a matrix. One that lies inside its memory moves as whole lines, rows or
 * columns; any other goes element by element, each with its own test.
 */
final class TransferFunction {
    /** {@code limit} is the first index that is out of bounds. */
    static final String PARAMETERS = "ptr noalias %matrix, ptr noalias %memory, i32 %limit, i32 %first, i32 %step";

    private static final Operand MEMORY = new Operand(PTR, "%memory");
    private static final Operand LIMIT = new Operand(I32, "%limit");
    private static final Operand FIRST = new Operand(I32, "%first");
    private static final Operand STEP = new Operand(I32, "%step");

    private final FunctionBuilder code;
    private final MatrixOperation.Access access;
    private final StagedMatrix matrix;
    private final LlvmType stored;
    private final int lineLength;
    private final int lines;

    private TransferFunction(FunctionBuilder code, MatrixOperation.Access access, int pitch) {
        this.code = code;
        this.access = access;
        this.matrix = new StagedMatrix(code, access.layout(), "%matrix", I32, pitch);
        this.stored = LlvmType.integer(8 * access.width());
        this.lineLength = access.lineLength();
        this.lines = access.layout().count() / lineLength;
    }

    static void emit(FunctionBuilder code, MatrixOperation.Access access, int length, int pitch) {
        TransferFunction function = new TransferFunction(code, access, pitch);
        String partly = code.label();
        code.jumpUnless(function.isInside(), partly, Odds.LIKELY);
        function.byLines(length);
        code.terminate("ret void");
        code.place(partly);
        function.byElements();
    }

    /** Negative numbers count as huge, and 64 bits hold any sum. */
    private Operand isInside() {
        Operand last =
                code.binary("add", code.resize(FIRST, I64), code.binary("mul", code.resize(STEP, I64), lines - 1));
        return code.compare("ule", code.add(last, lineLength), code.resize(LIMIT, I64));
    }

    private void byLines(int length) {
        int columns = access.layout().columns();
        int[] inMemory = IntStream.range(0, access.layout().count())
                .map(n -> access.columnMajor() ? n % lineLength * columns + n / lineLength : n)
                .toArray();
        boolean loads = access instanceof MatrixOperation.Load;
        Operand[] vectors = loads ? new Operand[inMemory.length / length] : matrix.read(length, inMemory);
        Operand line = code.element(MEMORY, stored, FIRST);
        for (int n = 0; n < vectors.length; n++) {
            int along = n * length % lineLength;
            line = n > 0 && along == 0 ? code.element(line, stored, STEP) : line;
            Operand address = code.offset(line, (long) along * access.width());
            if (loads) {
                vectors[n] = code.resize(code.load(stored.times(length), address), I32);
            } else {
                code.store(code.resize(vectors[n], stored), address);
            }
        }
        if (loads) {
            matrix.write(vectors, inMemory);
        }
    }

    private void byElements() {
        boolean loads = access instanceof MatrixOperation.Load;
        int[] places = loads ? FunctionBuilder.sequence(0, matrix.elements().length) : matrix.owners();
        int[] numbers = matrix.numbers();
        int columns = access.layout().columns();
        Variable counter = code.variable(I32.constant(0));
        String head = code.label();
        String next = code.label();
        code.place(head);
        Operand n = code.get(counter);
        Operand held =
                code.element(matrix.address(), I32, lookUp(Arrays.stream(places).map(matrix::distance), n));
        Operand number = lookUp(Arrays.stream(places).map(place -> numbers[place]), n);
        Operand row = code.binary("udiv", number, columns);
        Operand column = code.binary("urem", number, columns);
        Operand line = code.binary("mul", access.columnMajor() ? column : row, STEP);
        Operand index = code.binary("add", code.binary("add", FIRST, line), access.columnMajor() ? row : column);
        if (loads) {
            code.store(I32.constant(0), held);
        }
        code.jumpUnless(code.compare("ult", index, LIMIT), next, Odds.EVEN);
        Operand address = code.element(MEMORY, stored, index);
        if (loads) {
            code.store(code.resize(code.load(stored, address), I32), held);
        } else {
            code.store(code.resize(code.load(I32, held), stored), address);
        }
        code.place(next);
        Operand following = code.add(n, 1);
        code.set(counter, following);
        code.jumpIf(code.compare("ult", following, places.length), head, Odds.EVEN);
    }

    private Operand lookUp(IntStream table, Operand index) {
        return code.load(I32, code.element(code.module().table(I32.elements(table.toArray())), I32, index));
    }
}
