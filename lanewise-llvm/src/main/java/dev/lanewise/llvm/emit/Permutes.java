package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.ir.Memory;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.Operand;
import org.jspecify.annotations.Nullable;

/**
 * Loads words whose indices nothing is known of, in the hope that they lie close: two registers from the first lane's
 * word on, or all of a memory that small, out of which each lane picks its own.
 */
final class Permutes {
    private static final int REGISTERS = 2;

    private final Addresses addresses;
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final int length;
    private final boolean whole;

    /** Each lane's index from its vector's start. */
    private final Operand[] places;

    private final Index[] starts;

    Permutes(Addresses addresses) {
        this.addresses = addresses;
        this.chunk = addresses.chunk;
        this.code = chunk.code;
        this.length = REGISTERS * chunk.width;
        Memory owned = addresses.memory.owned();
        this.whole = owned != null && owned.size() <= 4 * length;
        Operand[] perLane = addresses.values.vectors(addresses.group.perLane());
        this.places = whole
                ? addresses.indices(0)
                : chunk.each(n -> code.binary("sub", perLane[n], code.shuffle(perLane[n], new int[chunk.width])));
        this.starts = new Index[chunk.vectors];
        for (int n = 0; n < starts.length; n++) {
            starts[n] = whole ? Index.of(0) : addresses.lane(n * chunk.width);
        }
    }

    static boolean mayApply(Addresses addresses) {
        Chunk chunk = addresses.chunk;
        return addresses.unit == 4
                && addresses.stride().group() == 1
                && chunk.unit.instructions.hasPermutes()
                && (addresses.memory.workgroupStride() == null
                        || chunk.analysis.strides().workgroupGroup() == chunk.width);
    }

    /** Returns whether the hope holds, or null if it is sure to. */
    @Nullable
    Operand guard() {
        if (whole) {
            return null;
        }
        Masks masks = chunk.masks;
        Operand[] astray =
                chunk.each(n -> masks.and(chunk.active[n], masks.of(code.compare("uge", places[n], length))));
        Operand holds = code.not(masks.any(astray));
        return addresses.proven ? holds : code.binary("and", holds, addresses.fit(starts, length));
    }

    Operand[] load() {
        return chunk.each(n -> {
            Operand address = starts[n].in(code, addresses.memory.baseOf(chunk, n * chunk.width), 4);
            Operand[] registers = new Operand[REGISTERS];
            for (int register = 0; register < REGISTERS; register++) {
                registers[register] =
                        code.load(I32.times(chunk.width), code.offset(address, 4L * chunk.width * register));
            }
            Operand words = Shuffles.permute(chunk, registers, 0, REGISTERS, places[n]);
            return whole
                    ? chunk.masks.select(addresses.inBounds(chunk.masks.all(), places[n]), words, words.constant(0))
                    : words;
        });
    }
}
