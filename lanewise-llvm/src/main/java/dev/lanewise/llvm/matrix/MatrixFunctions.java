package dev.lanewise.llvm.matrix;

import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.ModuleBuilder;
import dev.lanewise.llvm.assembly.Operand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The functions of one module, each emitted when it is first called. */
public final class MatrixFunctions {
    private record Key(MatrixOperation operation, LlvmType element, int pitch) {}

    private final ModuleBuilder module;
    private final int width;
    private final Map<Key, String> names = new HashMap<>();

    /** The CPU's vectors have {@code width} words. */
    public MatrixFunctions(ModuleBuilder module, int width) {
        this.module = module;
        this.width = width;
    }

    /**
     * Calls an operation's function for one subgroup. A product takes A, B and C, and replaces C; an access takes its
     * matrix, the memory, that memory's limit, the first index and the step.
     *
     * @param pitch see {@link StagedMatrix}, as which matrices are passed
     */
    public void call(
            FunctionBuilder code, MatrixOperation operation, LlvmType element, int pitch, List<Operand> arguments) {
        String name = names.computeIfAbsent(new Key(operation, element, pitch), this::emit);
        code.statement("call void " + name
                + arguments.stream().map(Operand::toString).collect(Collectors.joining(", ", "(", ")")));
    }

    private String emit(Key key) {
        FunctionBuilder code = new FunctionBuilder(module);
        int length = key.operation.vectorLength(width);
        String parameters = switch (key.operation) {
            case MatrixOperation.Access access -> {
                TransferFunction.emit(code, access, length, key.pitch);
                yield TransferFunction.PARAMETERS;
            }
            case MatrixOperation.MultiplyAdd product -> {
                ProductFunction.emit(code, product, key.element, length, key.pitch);
                yield ProductFunction.PARAMETERS;
            }
        };
        String name = "@matrix" + names.size();
        code.terminate("ret void");
        code.finish("internal void " + name + "(" + parameters + ") noinline #0");
        return name;
    }
}
