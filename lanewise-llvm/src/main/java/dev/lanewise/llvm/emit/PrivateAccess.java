package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.backend.FrameLayout;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.llvm.analysis.Stride;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.List;

/** Reads or writes memory that is each lane's own. It is interleaved, so one index in all lanes is one vector. */
final class PrivateAccess {
    /** The longest array in which lanes pick their words by selects rather than by addresses. */
    private static final int SELECTED_WORDS = 8;

    private final Addresses addresses;
    private final Chunk chunk;
    private final FunctionBuilder code;
    private final Instruction access;
    private final int words;
    private final boolean output;

    /** The words from one index to the next. */
    private final Operand scale;

    PrivateAccess(Addresses addresses, Memory memory) {
        this.addresses = addresses;
        this.chunk = addresses.chunk;
        this.code = chunk.code;
        this.access = addresses.group.first();
        this.words = (memory.size() + 3) / 4;
        this.output = memory.space() == Memory.Simple.OUTPUT;
        this.scale = output ? code.load(I32, code.offset(Unit.FRAME, FrameLayout.LANES)) : I32.constant(chunk.width);
    }

    List<Operand[]> emit() {
        if (access.operation() instanceof Operation.Atomic || addresses.unit != 4) {
            throw new UnsupportedOperation(access.operation() + " in private memory");
        }
        Stride stride = addresses.stride();
        boolean together = stride.certain() && stride.equalGroup() == chunk.width;
        if (access.operation() instanceof Operation.Load) {
            LlvmType type = chunk.vectorType(access.result().type());
            return List.<Operand[]>of(together ? chunk.each(n -> code.load(type, row(n, true))) : gather(type));
        }
        Operand[] value = addresses.values.vectors(access.operand(2));
        if (together) {
            for (int n = 0; n < chunk.vectors; n++) {
                write(row(n, false), chunk.active[n], value[n]);
            }
        } else {
            scatter(value);
        }
        return List.of();
    }

    private Operand base(int vector) {
        return chunk.inBatch(addresses.memory.base(), 4L * chunk.width * (output ? 1 : words), vector);
    }

    private Operand row(int vector, Index index) {
        return output
                ? code.element(base(vector), I32, code.binary("mul", index.value(code), scale))
                : index.in(code, base(vector), 4 * chunk.width);
    }

    /** Returns the address of a vector's word; out of bounds, that of zeros to read or of a place to write in vain. */
    private Operand row(int vector, boolean reads) {
        Index index = addresses.lane(vector * chunk.width);
        Operand address = row(vector, index);
        if (addresses.proven) {
            return address;
        }
        Operand nowhere = reads ? Descriptor.zeros(code) : code.offset(Unit.COLUMNS, chunk.unit.discarded);
        return code.select(code.compare("ult", index.value(code), addresses.limit), address, nowhere);
    }

    private void write(Operand address, Operand mask, Operand value) {
        code.store(
                chunk.masks.isAll(mask) ? value : chunk.masks.select(mask, value, code.load(value.type(), address)),
                address);
    }

    private Operand places(Operand indices) {
        Operand rows = code.binary("mul", indices, code.splat(scale, chunk.width));
        return code.binary("add", rows, I32.elements(FunctionBuilder.sequence(0, chunk.width)));
    }

    private Operand[] gather(LlvmType type) {
        Operand[] indices = addresses.indices(0);
        return chunk.each(n -> {
            if (words > SELECTED_WORDS) {
                Operand lanes = addresses.inBounds(chunk.active[n], indices[n]);
                return Loads.gather(chunk, type, code.element(base(n), I32, places(indices[n])), lanes);
            }
            Operand result = type.constant(0);
            for (int word = 0; word < words; word++) {
                result = code.select(
                        code.compare("eq", indices[n], word), code.load(type, row(n, Index.of(word))), result);
            }
            return result;
        });
    }

    private void scatter(Operand[] value) {
        Operand[] indices = addresses.indices(0);
        for (int n = 0; n < chunk.vectors; n++) {
            if (words <= SELECTED_WORDS) {
                for (int word = 0; word < words; word++) {
                    Operand lanes = chunk.masks.of(code.compare("eq", indices[n], word));
                    write(row(n, Index.of(word)), chunk.masks.and(chunk.active[n], lanes), value[n]);
                }
                continue;
            }
            Operand base = base(n);
            Variable places = chunk.spill(new Operand[] {places(indices[n])});
            Variable elements = chunk.spill(new Operand[] {value[n]});
            chunk.forEachLane(
                    chunk.masks.bits(addresses.inBounds(chunk.active[n], indices[n])),
                    lane -> code.store(
                            chunk.element(elements, lane), code.element(base, I32, chunk.element(places, lane))));
        }
    }
}
