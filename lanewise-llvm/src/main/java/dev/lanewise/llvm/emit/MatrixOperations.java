package dev.lanewise.llvm.emit;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.MatrixLayout;
import dev.lanewise.ir.MatrixOperation;
import dev.lanewise.ir.Node;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Puts a chunk's cooperative matrices on the stack, and calls an operation's function for each subgroup that is on. */
final class MatrixOperations {
    private static final int MOST_FACTORS = 12;

    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Values values;

    /** By number and type. All instructions of a region share them, so they stay in the cache. */
    private final Map<String, Variable> stages = new HashMap<>();

    /** The factors that the products of one list of nodes have left in their stages, which are numbered from 1. */
    private final Map<List<Value>, Variable> factors = new HashMap<>();

    private List<Node> list = List.of();

    MatrixOperations(Chunk chunk, Values values) {
        this.chunk = chunk;
        this.code = chunk.code;
        this.values = values;
    }

    /** Emits one instruction of a list. {@code leaders} has the lowest active lane of each subgroup. */
    @SuppressWarnings("ReferenceEquality") // Two lists with equal nodes are two places.
    void emit(MatrixOperation operation, List<Node> nodes, int at, Operand[] leaders) {
        if (nodes != list || factors.size() + 2 > MOST_FACTORS) {
            factors.clear();
            list = nodes;
        }
        Instruction instruction = (Instruction) nodes.get(at);
        Variable result = switch (operation) {
            case MatrixOperation.Access access -> access(access, instruction, leaders);
            case MatrixOperation.MultiplyAdd product -> product(product, instruction, leaders);
        };
        LlvmType type = result.type().times(chunk.width);
        for (int index = 0; index < instruction.results().size(); index++) {
            int first = index * chunk.vectors;
            values.define(
                    instruction.results().get(index), chunk.each(n -> code.load(type, vector(result, first + n))));
        }
    }

    private Variable product(MatrixOperation.MultiplyAdd product, Instruction instruction, Operand[] leaders) {
        Type type = instruction.result().type();
        List<Variable> matrices = new ArrayList<>();
        int first = 0;
        for (MatrixLayout layout : List.of(product.a(), product.b(), product.c())) {
            List<Value> elements = instruction.operands().subList(first, first + layout.length());
            matrices.add(
                    matrices.size() == 2
                            ? stage(0, layout, type, elements)
                            : factors.computeIfAbsent(
                                    elements, _ -> stage(factors.size() + 1, layout, type, elements)));
            first += layout.length();
        }
        chunk.forEachLane(
                chunk.masks.bits(leaders),
                lane -> call(
                        product,
                        type,
                        matrices.stream()
                                .map(matrix -> ofSubgroup(matrix, lane))
                                .toList()));
        return matrices.getLast();
    }

    private Variable access(MatrixOperation.Access access, Instruction instruction, Operand[] leaders) {
        List<Value> operands = instruction.operands();
        Variable matrix =
                stage(0, access.layout(), Type.I32, operands.subList(MatrixOperation.Access.ELEMENTS, operands.size()));
        UnaryOperator<Operand> handle = inLane(operands.get(MatrixOperation.Access.HANDLE));
        UnaryOperator<Operand> first = inLane(operands.get(MatrixOperation.Access.FIRST));
        UnaryOperator<Operand> step = inLane(operands.get(MatrixOperation.Access.STEP));
        chunk.forEachLane(chunk.masks.bits(leaders), lane -> {
            Descriptor memory = operands.get(MatrixOperation.Access.HANDLE) instanceof Constant constant
                    ? Descriptor.of(chunk, constant)
                    : Descriptor.lookUp(chunk, handle.apply(lane));
            call(
                    access,
                    Type.I32,
                    List.of(
                            ofSubgroup(matrix, lane),
                            memory.baseOf(chunk, lane),
                            memory.limit(code, access.width()),
                            first.apply(lane),
                            step.apply(lane)));
        });
        return matrix;
    }

    private void call(MatrixOperation operation, Type type, List<Operand> arguments) {
        chunk.unit.matrices.call(code, operation, Arithmetic.scalarType(type), chunk.lanes(), arguments);
    }

    /** Returns what gives a value in the lane with some number. */
    private UnaryOperator<Operand> inLane(Value value) {
        if (!chunk.analysis.perLane(value)) {
            Operand scalar = values.scalar(value);
            return _ -> scalar;
        }
        Variable spilt = chunk.spill(values.vectors(value));
        return lane -> chunk.element(spilt, lane);
    }

    private Variable stage(int number, MatrixLayout layout, Type type, List<Value> elements) {
        LlvmType whole = Arithmetic.scalarType(type).times(layout.length() * chunk.lanes());
        Variable stage = stages.computeIfAbsent(number + " " + whole, _ -> code.variable(whole));
        for (int index = 0; index < elements.size(); index++) {
            Operand[] vectors = values.vectors(elements.get(index));
            for (int n = 0; n < vectors.length; n++) {
                code.store(vectors[n], vector(stage, index * vectors.length + n));
            }
        }
        return stage;
    }

    private Operand vector(Variable stage, int number) {
        return code.offset(
                stage.address(), (long) number * chunk.width * stage.type().bits() / 8);
    }

    private Operand ofSubgroup(Variable stage, Operand lane) {
        return chunk.elementAddress(
                stage, code.binary("and", lane, -chunk.analysis.shape().subgroupSize()));
    }
}
