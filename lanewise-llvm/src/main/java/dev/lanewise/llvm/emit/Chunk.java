package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;
import static dev.lanewise.llvm.assembly.LlvmType.I8;

import dev.lanewise.backend.BatchShape.HelperLanes;
import dev.lanewise.ir.Type;
import dev.lanewise.llvm.analysis.Analysis;
import dev.lanewise.llvm.analysis.Slots;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Odds;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** The lanes that a region's code is working on: a few vectors side by side. An array has an operand for each. */
final class Chunk {
    private static final int UNROLLED_LANES = 8;

    final Unit unit;
    final Analysis analysis;
    final FunctionBuilder code;
    final Masks masks;
    final Arithmetic arithmetic;
    final int vectors;
    final int width;

    /** The lanes that are on. At least one is, but in a branch that is too short to skip. */
    Operand[] active;

    /** The chunk's number in the batch, as an {@code i64}. */
    Operand number = I64.constant(0);

    /** How many chunks a batch has, or 0 if that varies. */
    final int count;

    Chunk(Unit unit, FunctionBuilder code, int vectors, int count) {
        this.unit = unit;
        this.analysis = unit.analysis;
        this.code = code;
        this.masks = new Masks(code, unit.instructions);
        this.arithmetic = new Arithmetic(code, masks, unit.instructions != InstructionSet.SSE);
        this.vectors = vectors;
        this.width = analysis.width();
        this.count = count;
        this.active = same(masks.all());
    }

    int lanes() {
        return vectors * width;
    }

    LlvmType vectorType(Type type) {
        return type == Type.BOOL ? masks.type() : Arithmetic.scalarType(type).times(width);
    }

    Operand[] each(IntFunction<Operand> vector) {
        Operand[] all = new Operand[vectors];
        for (int n = 0; n < vectors; n++) {
            all[n] = vector.apply(n);
        }
        return all;
    }

    Operand[] same(Operand vector) {
        Operand[] all = new Operand[vectors];
        Arrays.fill(all, vector);
        return all;
    }

    Variable[] variables(Operand[] initial) {
        Variable[] variables = new Variable[initial.length];
        for (int n = 0; n < initial.length; n++) {
            variables[n] = code.variable(initial[n]);
        }
        return variables;
    }

    Operand[] get(Variable[] variables) {
        Operand[] values = new Operand[variables.length];
        for (int n = 0; n < variables.length; n++) {
            values[n] = code.get(variables[n]);
        }
        return values;
    }

    void set(Variable[] variables, Operand[] values) {
        for (int n = 0; n < variables.length; n++) {
            code.set(variables[n], values[n]);
        }
    }

    /** Returns {@code fresh} in the lanes of a mask, and {@code old} in the others. */
    Operand[] blend(Operand[] mask, Operand[] fresh, Operand[] old) {
        return each(n -> masks.select(mask[n], fresh[n], old[n]));
    }

    /** Returns the address of one vector's part of an array that has so many bytes for each vector of the batch. */
    Operand inBatch(Operand array, long bytesPerVector, int vector) {
        Operand start =
                count == 1 ? array : code.element(array, I8, code.binary("mul", number, bytesPerVector * vectors));
        return code.offset(start, bytesPerVector * vector);
    }

    /** Returns the number in the batch of one of the chunk's lanes, as an {@code i32}. */
    Operand laneNumber(int lane) {
        return code.add(code.binary("mul", code.resize(number, I32), lanes()), lane);
    }

    Operand address(Slots.Slot slot, int vector) {
        if (slot.kind() == Slots.Kind.ROW) {
            return code.offset(inBatch(Unit.ROWS, analysis.slots().rowBytes(), vector), slot.offset());
        }
        int bytes = slot.type() == Type.BOOL ? width / 8 : width * slot.type().width();
        return code.offset(inBatch(Unit.COLUMNS, bytes, vector), slot.offset());
    }

    /** Returns a scalar, or each vector. */
    Operand[] load(Slots.Slot slot) {
        if (slot.kind() == Slots.Kind.SCALAR) {
            return new Operand[] {loadScalar(code, slot)};
        }
        return slot.type() == Type.BOOL
                ? loadMask(slot.offset())
                : each(n -> code.load(vectorType(slot.type()), address(slot, n)));
    }

    void store(Slots.Slot slot, Operand[] value) {
        if (slot.kind() == Slots.Kind.SCALAR) {
            storeScalar(code, slot, value[0]);
        } else if (slot.type() == Type.BOOL) {
            storeMask(slot.offset(), value);
        } else {
            for (int n = 0; n < vectors; n++) {
                code.store(value[n], address(slot, n));
            }
        }
    }

    static Operand loadScalar(FunctionBuilder code, Slots.Slot slot) {
        Operand address = code.offset(Unit.FRAME, slot.offset());
        return slot.type() == Type.BOOL
                ? code.compare("ne", code.load(I32, address), 0)
                : code.load(Arithmetic.scalarType(slot.type()), address);
    }

    static void storeScalar(FunctionBuilder code, Slots.Slot slot, Operand value) {
        code.store(slot.type() == Type.BOOL ? code.resize(value, I32) : value, code.offset(Unit.FRAME, slot.offset()));
    }

    Operand maskAddress(int offset, int vector) {
        return code.offset(inBatch(Unit.COLUMNS, width / 8, vector), offset);
    }

    Operand[] loadMask(int offset) {
        return each(n -> masks.fromBits(code.load(LlvmType.integer(width), maskAddress(offset, n)), 0));
    }

    void storeMask(int offset, Operand[] mask) {
        for (int n = 0; n < vectors; n++) {
            code.store(masks.bits(mask[n]), maskAddress(offset, n));
        }
    }

    /** Returns the active lanes whose stores have an effect. */
    Operand[] withoutHelpers() {
        return analysis.shape().helpers() == HelperLanes.NONE ? active : masks.without(active, loadMask(unit.helpers));
    }

    /** Returns the lanes that count as active in a subgroup operation. */
    Operand[] takingPart(boolean quadOperation) {
        return quadOperation || analysis.shape().helpers() != HelperLanes.STAY_OUT ? active : withoutHelpers();
    }

    /** Puts vectors side by side on the stack, where a lane's element can be found by its number. */
    Variable spill(Operand[] value) {
        LlvmType type = value[0].type();
        Variable array = code.variable(type.times(value.length * type.count()));
        for (int n = 0; n < value.length; n++) {
            code.store(value[n], code.offset(array.address(), (long) n * type.count() * type.bits() / 8));
        }
        return array;
    }

    Operand elementAddress(Variable array, Operand lane) {
        return code.element(array.address(), array.type().times(0), lane);
    }

    Operand element(Variable array, Operand lane) {
        return code.load(array.type().times(0), elementAddress(array, lane));
    }

    /** Returns the vectors of a {@linkplain #spill spilt} value. */
    Operand[] reload(Variable array) {
        LlvmType type = array.type().times(width);
        return each(n -> code.load(type, code.offset(array.address(), (long) n * width * type.bits() / 8)));
    }

    /** Returns the number, as an {@code i64}, of the lowest lane in an integer that has a bit per lane, and one set. */
    Operand lowestLane(Operand bits) {
        return code.resize(code.intrinsic("cttz", bits, LlvmType.I1.constant(1)), I64);
    }

    /** Emits a loop over the lanes whose bits are set, lowest first. */
    void forEachLane(Operand bits, Consumer<Operand> body) {
        Variable rest = code.variable(bits.type().bits() < 64 ? code.resize(bits, I64) : bits);
        String head = code.label();
        String end = code.label();
        code.jumpUnless(code.compare("ne", bits, 0), end, Odds.EVEN);
        code.place(head);
        Operand lanes = code.get(rest);
        body.accept(lowestLane(lanes));
        Operand left = code.binary("and", lanes, code.add(lanes, -1));
        code.set(rest, left);
        code.branch(code.compare("ne", left, 0), head, end, Odds.EVEN);
        code.place(end);
    }

    /**
     * Emits {@code body} for every lane, lowest first, with the lane and its address. Unless few are on, a lane outside the
     * mask is not skipped, but gets the address of 8 bytes that nothing needs.
     */
    void forEveryAddress(Operand[] mask, Operand[] addresses, BiConsumer<Operand, Operand> body) {
        Operand discarded = code.element(
                code.offset(Unit.COLUMNS, unit.discarded), I64, I32.elements(FunctionBuilder.sequence(0, width)));
        Variable spilt = spill(blend(mask, addresses, same(discarded)));
        String few = code.label();
        String end = code.label();
        Operand bits = masks.bits(mask);
        boolean all = masks.isAll(mask[0]);
        if (!all) {
            code.jumpIf(areFew(bits), few, Odds.EVEN);
        }
        Variable first = code.variable(I64.constant(0));
        String head = code.label();
        code.place(head);
        Operand start = code.get(first);
        // Several are read ahead, as a load may have to wait for the addresses of the stores before it.
        Operand[] read = new Operand[UNROLLED_LANES];
        for (int n = 0; n < read.length; n++) {
            read[n] = element(spilt, code.add(start, n));
        }
        for (int n = 0; n < read.length; n++) {
            body.accept(code.add(start, n), read[n]);
        }
        Operand next = code.add(start, read.length);
        code.set(first, next);
        code.branch(code.compare("ult", next, lanes()), head, end, Odds.EVEN);
        if (!all) {
            code.place(few);
            forEachLane(bits, lane -> body.accept(lane, element(spilt, lane)));
        }
        code.place(end);
    }

    /** Returns whether a mask's bits are so few that a loop over them is quickest. */
    Operand areFew(Operand bits) {
        return code.compare("ule", code.intrinsic("ctpop", bits), lanes() / 4);
    }
}
