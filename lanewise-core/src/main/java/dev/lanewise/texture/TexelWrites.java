package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation.Access;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Type;

/** Image writes. Those of helpers, and those outside the image, are dropped. */
final class TexelWrites implements Extension.Handler {
    private final Type type;
    private final Texels texels;
    private final float[][] operands = new float[4][];
    private final float[] floats = new float[4];
    private final long[] integers = new long[4];

    TexelWrites(ImageType type, Texels texels) {
        this.type = type.texel();
        this.texels = texels;
    }

    @Override
    public void run(Call call) {
        texels.locate(call);
        long[] lanes = call.batch().withoutHelpers(call.active());
        Surface shared = texels.shared();
        if (shared != null && type != Type.I64 && shared.format().isColor() && WordTexels.suits(shared.format())) {
            WordTexels.write(shared, texels.addresses(), lanes, call);
            return;
        }
        for (int slot = 0; type == Type.F32 && slot < 4; slot++) {
            operands[slot] = call.floats(Access.VALUE + slot);
        }
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            Surface surface = texels.surface(lane);
            if (surface == null || texels.offset(lane) == Surface.OUTSIDE) {
                continue;
            }
            if (type == Type.F32) {
                for (int slot = 0; slot < 4; slot++) {
                    floats[slot] = operands[slot][lane];
                }
                surface.format().write(surface.storage(), texels.offset(lane), floats);
            } else {
                long keep = type == Type.I32 && !surface.format().numeric().isSigned() ? 0xFFFFFFFFL : -1;
                for (int slot = 0; slot < 4; slot++) {
                    integers[slot] = call.bits(Access.VALUE + slot, lane) & keep;
                }
                surface.format().write(surface.storage(), texels.offset(lane), integers);
            }
        }
    }
}
