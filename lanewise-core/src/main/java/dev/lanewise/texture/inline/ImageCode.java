package dev.lanewise.texture.inline;

import static dev.lanewise.ir.Constant.i32;

import dev.lanewise.image.ImageType;
import dev.lanewise.image.Swizzle;
import dev.lanewise.ir.Builder;
import dev.lanewise.ir.Coherence;
import dev.lanewise.ir.Constant;
import dev.lanewise.ir.Op;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Type;
import dev.lanewise.ir.Value;
import dev.lanewise.texture.Surface;
import java.util.ArrayList;
import java.util.List;

/**
 * The addressing of one image. Its texels are a buffer, and its sizes lie in a table that all images share, so that
 * images which differ only in size share their code.
 *
 * @param entry the index of its first word in the table
 */
record ImageCode(Builder out, DescriptorState.View view, Value table, int entry) {
    /** An entry has the three extents, the numbers of levels and of samples, and where each level starts. */
    static final int ENTRY_WORDS = 20;

    private static final int LEVELS = 3;
    private static final int STARTS = 5;

    /** A level's extents, and its first byte. */
    record Level(List<Value> extents, Value start) {}

    static void describe(Surface surface, int[] table, int entry) {
        Surface.Level first = surface.level(0);
        System.arraycopy(
                new int[] {first.width(), first.height(), first.slices(), surface.levels(), surface.samples()},
                0,
                table,
                entry,
                STARTS);
        for (int level = 0; level < surface.levels(); level++) {
            table[entry + STARTS + level] = surface.level(level).start();
        }
    }

    private Value word(Value index) {
        return out.value(new Operation.Load(4, Coherence.PLAIN), Type.I32, table, out.op(Op.IADD, index, i32(entry)));
    }

    Value levels() {
        return view.mipmapped() ? word(i32(LEVELS)) : i32(1);
    }

    /** Returns a level. One that does not exist has some size or other. */
    Level level(Value number, ImageType.Dim dim) {
        Value known = view.mipmapped() ? number : Constant.ZERO;
        List<Value> extents = new ArrayList<>();
        for (int axis = 0; axis < 3; axis++) {
            Value first = word(i32(axis));
            boolean halves = !known.equals(Constant.ZERO) && (axis < 2 || dim == ImageType.Dim.D3);
            extents.add(halves ? out.op(Op.IMAX_S, out.op(Op.ISHR_U, first, known), i32(1)) : first);
        }
        return new Level(extents, word(out.op(Op.IADD, known, i32(STARTS))));
    }

    /** Returns the place of a texel's first sample, in words, or in bytes or half words where texels are smaller. */
    Value index(Level level, Value i, Value j, Value slice) {
        int unit = Math.min(view.format().bytes(), 4);
        Value row = out.op(Op.IADD, out.op(Op.IMUL, slice, level.extents.get(1)), j);
        Value texel = out.op(Op.IADD, out.op(Op.IMUL, row, level.extents.get(0)), i);
        Value start = out.op(Op.ISHR_U, level.start, i32(Integer.numberOfTrailingZeros(unit)));
        return out.op(
                Op.IADD,
                start,
                out.op(Op.IMUL, texel, i32(view.samples() * view.format().bytes() / unit)));
    }

    /** Returns a texel's four values as the shader sees them. */
    List<Value> swizzled(List<Value> rgba) {
        List<Value> values = new ArrayList<>();
        for (int slot = 0; slot < 4; slot++) {
            Swizzle.Source source = view.swizzle().source(slot);
            values.add(
                    source.isConstant()
                            ? TexelCode.constant(view.format(), source == Swizzle.Source.ONE ? 1 : 0)
                            : rgba.get(source.ordinal()));
        }
        return values;
    }
}
