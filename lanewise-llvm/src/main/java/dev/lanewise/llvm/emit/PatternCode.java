package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;

import dev.lanewise.ir.Type;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Arrays;

/** Fetches a chunk's part of a value that is known in every lane: as a constant, or else from a table. */
final class PatternCode {
    private final Chunk chunk;
    private final FunctionBuilder code;

    /** After how many chunks patterns repeat. */
    private final int chunks;

    PatternCode(Chunk chunk) {
        this.chunk = chunk;
        this.code = chunk.code;
        this.chunks = chunk.count > 0 ? chunk.count : chunk.analysis.patterns().period() / chunk.lanes();
    }

    Operand vector(int[] pattern, Type type, int vector) {
        int width = chunk.width;
        int first = vector * width;
        boolean constant = true;
        for (int at = first + chunk.lanes(); at < chunks * chunk.lanes(); at += chunk.lanes()) {
            constant &= Arrays.equals(pattern, first, first + width, pattern, at, at + width);
        }
        if (type == Type.BOOL) {
            int[] bits = new int[constant ? 1 : chunks];
            for (int n = 0; n < bits.length * width; n++) {
                bits[n / width] |= pattern[n / width * chunk.lanes() + first + n % width] << (n % width);
            }
            LlvmType word = LlvmType.integer(width);
            return chunk.masks.fromBits(constant ? word.constant(bits[0]) : lookUp(word.elements(bits)), 0);
        }
        if (constant) {
            return I32.elements(Arrays.copyOfRange(pattern, first, first + width));
        }
        Operand table = code.module().table(I32.elements(Arrays.copyOf(pattern, chunks * chunk.lanes())));
        Operand start = code.element(table, I32, code.binary("mul", place(), chunk.lanes()));
        return code.load(I32.times(width), code.offset(start, 4L * first));
    }

    /** Lanes that keep their distance from chunk to chunk get the same base. */
    Index lane(int[] pattern, int lane) {
        int[] steps = new int[chunks];
        boolean linear = true;
        for (int n = 1; n < chunks; n++) {
            steps[n] = pattern[n * chunk.lanes() + lane] - pattern[lane];
            linear &= steps[n] == n * steps[1];
        }
        if (chunks == 1 || (linear && steps[1] == 0)) {
            return Index.of(pattern[lane]);
        }
        Operand base = linear ? code.binary("mul", code.resize(place(), I32), steps[1]) : lookUp(I32.elements(steps));
        return new Index(base, pattern[lane]);
    }

    private Operand place() {
        return chunk.count > 0 ? chunk.number : code.binary("urem", chunk.number, chunks);
    }

    private Operand lookUp(Operand perChunk) {
        LlvmType element = perChunk.type().times(0);
        return code.load(element, code.element(code.module().table(perChunk), element, place()));
    }
}
