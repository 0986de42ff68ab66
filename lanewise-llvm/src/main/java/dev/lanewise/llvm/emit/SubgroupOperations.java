package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.ir.Derivative;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Subgroup;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.math.BigInteger;
import java.util.Arrays;

/** The operations across the lanes of subgroups and quads. A chunk holds whole subgroups wherever they occur. */
final class SubgroupOperations {
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Masks masks;
    private final Values values;
    private final int size;

    SubgroupOperations(Chunk chunk, Values values) {
        this.chunk = chunk;
        this.code = chunk.code;
        this.masks = chunk.masks;
        this.values = values;
        this.size = chunk.analysis.shape().subgroupSize();
    }

    void emit(Subgroup operation, Instruction instruction) {
        switch (operation) {
            case Subgroup.Elect _ -> values.define(instruction.result(), elected());
            case Subgroup.Ballot _ -> ballot(instruction);
            case Subgroup.First _ -> values.define(instruction.result(), first(instruction.operand(0)));
            case Subgroup.Shuffle shuffle -> {
                Operand[] source = only(chunk.takingPart(shuffle.quad()), values.vectors(instruction.operand(0)));
                values.define(
                        instruction.result(), new Shuffles(chunk, values, size).of(source, instruction.operand(1)));
            }
            case Subgroup.Combine combine ->
                values.define(instruction.result(), combine(combine, instruction.operand(0)));
        }
    }

    private Operand[] only(Operand[] lanes, Operand[] value) {
        return chunk.blend(lanes, value, chunk.same(value[0].constant(0)));
    }

    /** Subtracts 1 from each subgroup's bits at once; its top bit is set first, so that it never borrows. */
    Operand[] elected() {
        Operand bits = masks.bits(chunk.takingPart(false));
        BigInteger lowest = BigInteger.ZERO;
        for (int lane = 0; lane < chunk.lanes(); lane += size) {
            lowest = lowest.setBit(lane);
        }
        Operand topped = code.binary(
                "or", bits, new Operand(bits.type(), lowest.shiftLeft(size - 1).toString()));
        Operand less = code.binary("sub", topped, new Operand(bits.type(), lowest.toString()));
        Operand elected = code.binary("and", bits, code.not(less));
        return chunk.each(n -> masks.fromBits(elected, n));
    }

    private void ballot(Instruction instruction) {
        Operand[] votes = masks.and(chunk.takingPart(false), values.vectors(instruction.operand(0)));
        int width = chunk.width;
        for (int word = 0; word < instruction.results().size(); word++) {
            int firstLane = 32 * word;
            values.define(instruction.results().get(word), chunk.each(n -> {
                if (firstLane >= size) {
                    return I32.times(width).constant(0);
                }
                int from = ((n * width & -size) + firstLane) / width;
                Operand[] parts = Arrays.copyOfRange(votes, from, from + Math.ceilDiv(Math.min(size, 32), width));
                Operand bits = code.splat(code.resize(masks.bits(parts), I32), width);
                if (size >= width) {
                    return bits;
                }
                int[] shifts = new int[width];
                for (int lane = 0; lane < width; lane++) {
                    shifts[lane] = lane & -size;
                }
                return code.binary("and", code.binary("lshr", bits, I32.elements(shifts)), (1 << size) - 1);
            }));
        }
    }

    private Operand[] first(Value value) {
        Operand[] own = only(elected(), values.vectors(value));
        LlvmType type = own[0].type();
        Operand[] bits = chunk.each(n -> code.bitcast(own[n], type.asInteger()));
        Operand[] spread = new Folds(chunk, Op.IOR, bits[0].constant(0), size).reduce(bits);
        return chunk.each(n -> code.bitcast(spread[n], type));
    }

    private Operand[] combine(Subgroup.Combine combine, Value value) {
        int cluster = combine.cluster() <= 0 ? size : Math.min(Integer.highestOneBit(combine.cluster()), size);
        Operand[] neutral = values.vectors(combine.neutral());
        Operand[] lanes = chunk.blend(chunk.takingPart(combine.quad()), values.vectors(value), neutral);
        Folds folds = new Folds(chunk, combine.op(), neutral[0], cluster);
        return switch (combine.span()) {
            case ALL -> folds.reduce(lanes);
            case INCLUSIVE -> folds.scan(lanes);
            case EXCLUSIVE -> {
                Operand[] before = folds.previous(folds.scan(lanes));
                Operand identity = values.vectors(combine.identity())[0];
                yield chunk.each(n -> chunk.arithmetic.apply(combine.op(), identity, before[n]));
            }
        };
    }

    Operand[] derivative(Derivative derivative, Value value) {
        int[] from = new int[chunk.width];
        int[] to = new int[chunk.width];
        for (int lane = 0; lane < chunk.width; lane++) {
            from[lane] = derivative.from(lane);
            to[lane] = derivative.to(lane);
        }
        Operand[] lanes = values.vectors(value);
        Operand[] active = chunk.active;
        return only(
                chunk.each(n -> masks.and(code.shuffle(active[n], from), code.shuffle(active[n], to))),
                chunk.each(n -> code.binary("fsub", code.shuffle(lanes[n], to), code.shuffle(lanes[n], from))));
    }
}
