package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Nodes;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Temp;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.Operand;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Finds a region's values: in its registers, or else in the frame, in a table, or by computing them again. */
final class Values {
    /** How many additions deep one lane of an index is computed as a scalar, rather than taken from its vector. */
    private static final int SCALAR_DEPTH = 3;

    private final Chunk chunk;
    private final Analysis analysis;
    private final FunctionBuilder code;
    private final PatternCode patterns;

    /** A scalar for a uniform value, and else the vectors. */
    private final ScopedMap<Value, Operand[]> registers = new ScopedMap<>();

    private final Map<Value, Variable[]> variables = new HashMap<>();
    private final Set<Value> defined = new HashSet<>();

    Values(Chunk chunk) {
        this.chunk = chunk;
        this.analysis = chunk.analysis;
        this.code = chunk.code;
        this.patterns = new PatternCode(chunk);
    }

    /** Emits code whose registers may not dominate what follows it. */
    void scoped(Runnable emit) {
        int scope = registers.open();
        emit.run();
        registers.close(scope);
    }

    /** Gives a temp its scalar or its vectors. */
    void define(Temp temp, Operand... value) {
        registers.put(temp, value);
        defined.add(temp);
        Slots.Slot slot = analysis.slots().of(temp);
        if (slot != null) {
            chunk.store(slot, value);
        }
        if (analysis.lifetimes().outlivesScope(temp)) {
            variables.put(temp, chunk.variables(value));
        }
    }

    Operand scalar(Value value) {
        return value instanceof Constant constant
                ? Arithmetic.scalarType(constant.type()).constant(constant.bits())
                : fetch((Temp) value)[0];
    }

    Operand[] vectors(Value value) {
        if (analysis.perLane(value)) {
            return fetch((Temp) value);
        }
        if (value instanceof Constant constant) {
            return chunk.same(chunk.vectorType(value.type())
                    .constant(value.type() == Type.BOOL ? -constant.bits() : constant.bits()));
        }
        Operand splat = code.splat(scalar(value), chunk.width);
        return chunk.same(value.type() == Type.BOOL ? chunk.masks.of(splat) : splat);
    }

    /** Returns a value in the form that a temp holds. */
    Operand[] as(Temp target, Value value) {
        return analysis.perLane(target) ? vectors(value) : new Operand[] {scalar(value)};
    }

    private Operand[] fetch(Temp temp) {
        Operand[] value = registers.get(temp);
        if (value == null) {
            value = recover(temp);
            registers.put(temp, value);
        }
        return value;
    }

    private Operand[] recover(Temp temp) {
        int[] pattern = analysis.patterns().of(temp);
        if (pattern != null) {
            return chunk.each(n -> patterns.vector(pattern, temp.type(), n));
        }
        Variable[] variable = variables.get(temp);
        if (variable != null) {
            return chunk.get(variable);
        }
        if (analysis.lifetimes().isRecomputed(temp)) {
            Instruction sum = Objects.requireNonNull(temp.definition());
            Operand[] a = vectors(sum.operand(0));
            Operand[] b = vectors(sum.operand(1));
            return chunk.each(n -> code.binary("add", a[n], b[n]));
        }
        return chunk.load(Objects.requireNonNull(analysis.slots().of(temp), "a value has no place in the frame"));
    }

    /** Returns one lane, counted from the chunk's first, of an integer. */
    Index lane(Value value, int lane) {
        return lane(value, lane, SCALAR_DEPTH);
    }

    private Index lane(Value value, int lane, int depth) {
        if (value instanceof Constant constant) {
            return Index.of(constant.asInt());
        }
        int[] pattern = analysis.patterns().of(value);
        if (pattern != null) {
            return patterns.lane(pattern, lane);
        }
        Instruction sum = Nodes.defined(value, Op.IADD);
        boolean here = defined.contains(value);
        boolean operandsHere =
                here ? !variables.containsKey(value) : analysis.lifetimes().isRecomputed((Temp) value);
        if (sum != null && operandsHere && depth > 0 && (!here || isCheapToSplit(sum))) {
            return lane(sum.operand(0), lane, depth - 1).plus(code, lane(sum.operand(1), lane, depth - 1));
        }
        if (!analysis.perLane(value)) {
            return new Index(scalar(value), 0);
        }
        Slots.Slot slot = analysis.slots().of(value);
        if (!here && slot != null) {
            Operand vector = chunk.address(slot, lane / chunk.width);
            return new Index(code.load(I32, code.offset(vector, 4L * (lane % chunk.width))), 0);
        }
        return new Index(code.extract(vectors(value)[lane / chunk.width], lane % chunk.width), 0);
    }

    private boolean isCheapToSplit(Instruction sum) {
        return sum.operand(1) instanceof Constant
                || (analysis.perLane(sum.result()) && !analysis.perLane(sum.operand(1)));
    }
}
