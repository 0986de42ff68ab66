package dev.lanewise.llvm.emit;

import static dev.lanewise.llvm.assembly.LlvmType.I32;
import static dev.lanewise.llvm.assembly.LlvmType.I64;

import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Value;
import dev.lanewise.llvm.assembly.FunctionBuilder;
import dev.lanewise.llvm.assembly.FunctionBuilder.Variable;
import dev.lanewise.llvm.assembly.LlvmType;
import dev.lanewise.llvm.assembly.Operand;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gives each lane the value of another in its subgroup, or zero for an id past the subgroup's size. */
record Shuffles(Chunk chunk, Values values, int size) {
    Operand[] of(Operand[] source, Value ids) {
        FunctionBuilder code = chunk.code;
        int[] known = known(ids);
        if (known != null) {
            return chunk.each(n -> fixed(source, known, n));
        }
        Operand[] numbers = values.vectors(ids);
        LlvmType type = source[0].type();
        if (type.bits() == 64) {
            Operand[] bits = chunk.each(n -> code.bitcast(source[n], type.asInteger()));
            Operand[] low = words(chunk.each(n -> code.resize(bits[n], I32)), numbers);
            Operand[] high = words(chunk.each(n -> chunk.arithmetic.apply(Op.LHIGH, bits[n], bits[n])), numbers);
            return chunk.each(n -> code.bitcast(chunk.arithmetic.apply(Op.LPACK, low[n], high[n]), type));
        }
        String widening = type.bits() == 1 ? "sext" : "bitcast";
        Operand[] words = words(chunk.each(n -> code.convert(widening, source[n], I32)), numbers);
        return chunk.each(n -> code.convert(type.bits() == 1 ? "trunc" : "bitcast", words[n], type));
    }

    /** Returns the ids of a chunk's lanes if they are the same in every chunk. */
    private int @Nullable [] known(Value ids) {
        if (ids instanceof Constant constant) {
            int[] same = new int[chunk.lanes()];
            Arrays.fill(same, constant.asInt());
            return same;
        }
        int[] pattern = chunk.analysis.patterns().of(ids);
        int end = pattern == null ? 0 : chunk.count > 0 ? chunk.count * chunk.lanes() : pattern.length;
        for (int lane = chunk.lanes(); pattern != null && lane < end; lane++) {
            if (pattern[lane] != pattern[lane - chunk.lanes()]) {
                return null;
            }
        }
        return pattern;
    }

    private Operand fixed(Operand[] source, int[] ids, int vector) {
        int width = chunk.width;
        int first = vector * width & -size;
        Operand subgroups = chunk.code.concatenate(
                Arrays.copyOfRange(source, first / width, first / width + Math.ceilDiv(size, width)));
        int[] sources = new int[width];
        for (int lane = 0; lane < width; lane++) {
            int id = ids[vector * width + lane];
            sources[lane] =
                    (id & -size) == 0 ? (lane & -size) + id : subgroups.type().count();
        }
        return chunk.code.shuffle(subgroups, subgroups.constant(0), sources);
    }

    private Operand[] words(Operand[] source, Operand[] ids) {
        FunctionBuilder code = chunk.code;
        int width = chunk.width;
        int[] starts = new int[width];
        for (int lane = 0; lane < width; lane++) {
            starts[lane] = lane & -size;
        }
        Variable spilt = chunk.unit.instructions.hasPermutes() ? null : chunk.spill(source);
        return chunk.each(n -> {
            int first = (n * width & -size) / width;
            Operand places = code.binary("or", code.binary("and", ids[n], size - 1), I32.elements(starts));
            Operand found = spilt == null
                    ? permute(chunk, source, first, Math.ceilDiv(size, width), places)
                    : oneByOne(spilt, code.add(places, (long) first * width));
            return code.select(code.compare("ult", ids[n], size), found, found.constant(0));
        });
    }

    /** Picks from so many vectors, by as many low bits of each place as they need. */
    static Operand permute(Chunk chunk, Operand[] source, int first, int count, Operand places) {
        FunctionBuilder code = chunk.code;
        boolean avx512 = chunk.unit.instructions == InstructionSet.AVX512;
        if (count == 1) {
            String name = avx512 ? "llvm.x86.avx512.permvar.si.512" : "llvm.x86.avx2.permd";
            return code.call(places.type(), name, source[first], places);
        }
        if (count == 2 && avx512) {
            return code.call(
                    places.type(), "llvm.x86.avx512.vpermi2var.d.512", source[first], places, source[first + 1]);
        }
        int half = count / 2;
        Operand upper = code.compare("ne", code.binary("and", places, (long) half * chunk.width), 0);
        return code.select(
                upper, permute(chunk, source, first + half, half, places), permute(chunk, source, first, half, places));
    }

    private Operand oneByOne(Variable source, Operand places) {
        FunctionBuilder code = chunk.code;
        Operand found = places.type().poison();
        for (int lane = 0; lane < chunk.width; lane++) {
            Operand word = chunk.element(source, code.resize(code.extract(places, lane), I64));
            found = code.value(places.type(), "insertelement " + found + ", " + word + ", i32 " + lane);
        }
        return found;
    }
}
