package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Swizzle;
import dev.lanewise.ir.Type;
import java.util.Arrays;

/** The four results of a call that gives a texel. */
final class TexelResults {
    private final Type type;
    private final float[][] floats = new float[4][];

    TexelResults(Type type) {
        this.type = type;
    }

    /** Must precede the lanes of each call. */
    void open(Call call) {
        for (int slot = 0; type == Type.F32 && slot < 4; slot++) {
            floats[slot] = call.floatResult(slot);
        }
    }

    float[][] floats() {
        return floats;
    }

    /** Gives a lane whichever of the two texels is of the results' type. */
    void set(Call call, int lane, float[] floatTexel, long[] integerTexel, Swizzle swizzle) {
        for (int slot = 0; slot < 4; slot++) {
            Swizzle.Source source = swizzle.source(slot);
            if (type == Type.F32) {
                floats[slot][lane] = source.isConstant() ? constant(source) : floatTexel[source.ordinal()];
            } else {
                call.setResult(slot, lane, source.isConstant() ? constant(source) : integerTexel[source.ordinal()]);
            }
        }
    }

    /** Gives each lane of a mask its texel of floats. Where {@code only}, the lanes between may be overwritten. */
    void setAll(long[] lanes, boolean only, Lookups lookups, Swizzle swizzle) {
        int from = lookups.from;
        for (int slot = 0; slot < 4; slot++) {
            Swizzle.Source source = swizzle.source(slot);
            float[] values = source.isConstant() ? lookups.sums[0] : lookups.texels[source.ordinal()];
            if (source.isConstant()) {
                Arrays.fill(values, from, lookups.to, constant(source));
            }
            if (only) {
                System.arraycopy(values, from, floats[slot], from, lookups.to - from);
                continue;
            }
            for (int lane = from; lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                floats[slot][lane] = values[lane];
            }
        }
    }

    private static short constant(Swizzle.Source source) {
        return (short) (source == Swizzle.Source.ONE ? 1 : 0);
    }
}
