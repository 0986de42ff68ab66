package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.ir.Type;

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

    /** Gives a lane whichever of the two texels is of the results' type. */
    void set(Call call, int lane, float[] floatTexel, long[] integerTexel) {
        for (int slot = 0; slot < 4; slot++) {
            if (type == Type.F32) {
                floats[slot][lane] = floatTexel[slot];
            } else {
                call.setResult(slot, lane, integerTexel[slot]);
            }
        }
    }
}
